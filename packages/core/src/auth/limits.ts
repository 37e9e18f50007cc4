import type { DomainEvent } from "../events/event.ts";
import type { Settings } from "../settings/settings.ts";
import { currentContext } from "../shared/context.ts";
import { DomainError } from "../shared/errors.ts";
import { digest } from "../shared/ids.ts";
import { after, type Clock, DAY, HOUR, type Instant, MINUTE, SECOND } from "../shared/time.ts";
import type { RateLimits } from "./ports.ts";

export interface LimitPorts {
  rateLimits: RateLimits;
  settings: Settings;
  clock: Clock;
}

// The windows are fixed, so that counting need not wait for the settings to be read.
const CLIENT_WINDOW = 10 * MINUTE;
const MAILBOX_WINDOW = HOUR;

const windowEnd = (time: Instant, length: number): Instant =>
  after(time, length - (Date.parse(time) % length));

/** Counts a request that can cause mail against the address that it came from. */
export async function limitClient({ rateLimits, settings, clock }: LimitPorts): Promise<void> {
  const { clientAddress } = currentContext();
  if (clientAddress === undefined) return;
  const now = clock.now();
  const end = windowEnd(now, CLIENT_WINDOW);
  const [count, limit] = await Promise.all([
    rateLimits.count(`client#${digest(clientAddress)}#${end}`, end),
    settings.get("limit.requestsPerClient"),
  ]);
  if (count <= limit) return;
  const retryAfterSeconds = Math.ceil((Date.parse(end) - Date.parse(now)) / SECOND);
  const message = `Too many requests. Try again in ${Math.ceil(retryAfterSeconds / 60)} min.`;
  throw new DomainError("rate_limited", "rate_limited", message, { retryAfterSeconds });
}

/** Whether this event may mail this address. An event counts once, however often it is retried. */
export async function mailboxHasRoom(
  { rateLimits, settings, clock }: LimitPorts,
  email: string,
  event: Pick<DomainEvent, "id" | "time">,
): Promise<boolean> {
  const key = `mailbox#${digest(email)}#${windowEnd(event.time, MAILBOX_WINDOW)}`;
  const places = await settings.get("limit.linksPerMailbox");
  return rateLimits.admit(key, event.id, places, after(clock.now(), DAY));
}
