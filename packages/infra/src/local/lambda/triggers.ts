import { randomUUID } from "node:crypto";
import type { ScheduledEvent } from "aws-lambda";
import type { Subscription } from "../fauxqs.ts";
import { account, region } from "../links.ts";
import { poll } from "../poll.ts";
import type { Lambda } from "./function.ts";
import { pollQueue } from "./queue-poller.ts";
import { pollStream, type StreamContext, type StreamPoller } from "./stream-poller.ts";

const SCHEDULE_MS = 4000;

export interface Triggers {
  /** Has the pollers of a table's stream, or of every stream, read now. */
  wake(table?: string): void;
  /** Names each stream and live queue that holds unfinished work. */
  pending(): string[];
  /** Takes no new work, and waits for what is under way. */
  stop(): Promise<unknown>;
}

/** Starts whatever invokes each function, other than the gateway. */
export function startTriggers(
  lambdas: Lambda[],
  subscriptions: Subscription[],
  context: StreamContext,
): Triggers {
  const { faults, log } = context;
  const streams: StreamPoller[] = [];
  const others: { stop(): Promise<unknown> }[] = [];
  const stop = () => Promise.all([...streams, ...others].map((trigger) => trigger.stop()));

  try {
    for (const lambda of lambdas) {
      const { name, trigger } = lambda.spec;
      const subscription = subscriptions.find(({ spec }) => spec.name === name);
      if (subscription) others.push(pollQueue(subscription, lambda, faults, log));
      if (trigger.kind === "stream") streams.push(pollStream(lambda, trigger, context));
      if (trigger.kind === "schedule") {
        const tick = async () => {
          const startedAt = Date.now();
          await lambda.invoke(scheduledEvent());
          // A busy machine is asked less often.
          return Math.min(Math.max(SCHEDULE_MS, 10 * (Date.now() - startedAt)), 2 * SCHEDULE_MS);
        };
        others.push(poll(tick, (error) => log.show("error", `${name}'s schedule: ${error}`)));
      }
    }
  } catch (error) {
    void stop();
    throw error;
  }

  return {
    wake(table) {
      for (const stream of streams) if (!table || stream.table === table) stream.wake();
    },
    pending: () => [
      ...streams.filter((stream) => !stream.isDrained()).map(({ table }) => `the ${table} stream`),
      ...subscriptions
        .filter(
          ({ queue }) =>
            queue.messages.length + queue.inflightMessages.size + queue.delayedMessages.length,
        )
        .map(({ queue }) => `the ${queue.name} queue`),
    ],
    stop,
  };
}

const scheduledEvent = (): ScheduledEvent => ({
  version: "0",
  id: randomUUID(),
  "detail-type": "Scheduled Event",
  source: "aws.scheduler",
  account,
  time: new Date().toISOString(),
  region,
  resources: [],
  detail: {},
});
