import type { Delivery } from "@foyer/core/events/delivery";
import type { TestStack } from "../support/stack.ts";
import { admin, subscribersOf } from "./evidence.ts";

const DRAIN_MS = 600_000;
const REDRIVES = 5;

const queues = async (stack: TestStack): Promise<{ name: string; dead: number }[]> =>
  (await admin(stack, "GET", "/queues")).items;

/**
 * Ends a run: SES goes down while all else recovers, the queues drain, and an admin redrives the
 * dead letters. Resolves to the breaches of guarantee 5, and the number of dead letters.
 */
export async function drainThroughOutage(
  stack: TestStack,
): Promise<{ breaches: string[]; deadLetters: number }> {
  await stack.setFaults({ ses: { fail: 1 } });
  await stack.idle(DRAIN_MS);
  const body = { email: "outage@example.com", name: "Outage" };
  const { id: userId } = (
    await stack.request("POST", "/v1/admin/users", { token: stack.adminToken, body })
  ).body;
  await stack.idle(DRAIN_MS);

  const breaches: string[] = [];
  const [event] = (await admin(stack, "GET", `/events?userId=${userId}`)).items;
  const [stats, mail] = ["stats", "welcome-email"].map((name) =>
    event.deliveries.find(({ subscriber }: Delivery) => subscriber === name),
  );
  // The user must be counted before their mail has used up its attempts.
  if (
    stats?.status !== "succeeded" ||
    mail?.status !== "failed" ||
    stats.updatedAt >= mail.updatedAt
  ) {
    breaches.push(`with SES down, a new user's deliveries were ${JSON.stringify([stats, mail])}`);
  }

  const deliveries = await stack.items("Deliveries");
  const done = new Set(
    deliveries.map((row) => row.status === "succeeded" && `${row.subscriber} ${row.eventId}`),
  );
  const owed = (await stack.items("Events")).flatMap(({ id, type }) =>
    subscribersOf(stack, type).filter((name) => !done.has(`${name} ${id}`)),
  );
  const found = await queues(stack);
  for (const { name, dead } of found) {
    const unhandled = owed.filter((each) => each === name).length;
    if (dead < unhandled)
      breaches.push(`${name} owes ${unhandled} events and has ${dead} dead letters`);
  }

  await stack.setFaults({});
  let left = found.filter(({ dead }) => dead > 0);
  for (let round = 0; left.length > 0 && round < REDRIVES; round++) {
    for (const { name } of left) {
      while ((await admin(stack, "POST", `/queues/${name}/redrive`)).more);
    }
    await stack.idle(DRAIN_MS);
    left = (await queues(stack)).filter(({ dead }) => dead > 0);
  }
  breaches.push(
    ...left.map(({ name, dead }) => `${name} has ${dead} dead letters after redriving`),
  );
  return { breaches, deadLetters: found.reduce((sum, { dead }) => sum + dead, 0) };
}
