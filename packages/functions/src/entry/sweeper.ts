import { resumeHeld } from "@foyer/core/events/resume-held";
import { sweepOutbox } from "@foyer/core/events/sweep-outbox";
import { after, SECOND } from "@foyer/core/shared/time";
import { dynamoEventLog } from "../events/dynamo-event-log.ts";
import { dynamoOutbox } from "../events/dynamo-outbox.ts";
import { eventBridgeBus } from "../events/event-bridge-bus.ts";
import { lambda } from "../platform/lambda.ts";
import { createRuntime } from "../platform/runtime.ts";
import { addToSummary } from "../platform/telemetry/usage.ts";

const runtime = createRuntime("sweeper");
const ports = {
  outbox: dynamoOutbox(runtime),
  events: dynamoEventLog(runtime),
  bus: eventBridgeBus(runtime),
  settings: runtime.settings,
  clock: runtime.clock,
};

export const handler = lambda(runtime, async (_: unknown, deadline) => {
  const stopAt = after(deadline, -15 * SECOND);
  const { published, lagSeconds, errors } = await sweepOutbox(ports)(stopAt);
  runtime.metric("OutboxLagSeconds", lagSeconds, "Seconds");
  addToSummary({ published });
  // An event that the bus keeps refusing must not keep held mail waiting.
  await resumeHeld(ports)(stopAt);
  if (errors.length > 0) throw errors[0];
});
