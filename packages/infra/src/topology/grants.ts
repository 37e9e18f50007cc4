import type { SubscriberQueues } from "@foyer/functions/platform/links";
import type { Grants } from "./types.ts";

/** IAM has no action for a transaction: each of its writes needs its own. */
type TableAction =
  | "GetItem"
  | "BatchGetItem"
  | "Query"
  | "PutItem"
  | "UpdateItem"
  | "DeleteItem"
  | "BatchWriteItem"
  | "ConditionCheckItem";

/** @example table(usersTable, "GetItem", "PutItem") */
export const table = ({ name }: { name: string }, ...actions: TableAction[]): Grants => ({
  [name]: actions.map((action) => `dynamodb:${action}`),
});

export const publishEvents: Grants = { Bus: ["events:PutEvents"] };

export const sendMail: Grants = { Mail: ["ses:SendEmail"] };

/** A redrive takes from the dead-letter queues and sends to the live one, never the reverse. */
export const queueReach: Record<string, (keyof SubscriberQueues)[]> = {
  "sqs:GetQueueAttributes": ["queue", "dead", "undelivered"],
  "sqs:ReceiveMessage": ["dead", "undelivered"],
  "sqs:DeleteMessage": ["dead", "undelivered"],
  "sqs:SendMessage": ["queue"],
};

export const redriveQueues: Grants = { Queues: Object.keys(queueReach) };

export function mergeGrants(all: readonly Grants[]): Grants {
  const merged: Grants = {};
  for (const [resource, actions] of all.flatMap((grants) => Object.entries(grants))) {
    merged[resource] = [...new Set([...(merged[resource] ?? []), ...actions])].sort();
  }
  return merged;
}
