import { queueReach } from "../topology/grants.ts";
import type { Grantable } from "./context.ts";
import { createLink } from "./link.ts";
import type { Subscriber } from "./subscriber.ts";

/** Every subscriber's queues, as the one resource `Queues`. */
export function linkQueues(subscribers: Map<string, Subscriber>): Grantable {
  const urls = [...subscribers].map(([name, { queues }]) => [
    name,
    { queue: queues.queue.url, dead: queues.dead.url, undelivered: queues.undelivered.url },
  ]);
  return {
    link: createLink("Queues", { subscribers: Object.fromEntries(urls) }),
    allow: (actions) => {
      const unknown = actions.find((action) => !queueReach[action]);
      if (unknown) throw new Error(`Say which queues ${unknown} may reach, in topology/grants.ts.`);
      // One statement for each kind of queue names every ARN once: a role's policy is capped at 10 KB.
      return (["queue", "dead", "undelivered"] as const)
        .map((kind) => ({
          actions: actions.filter((action) => queueReach[action].includes(kind)),
          resources: [...subscribers.values()].map(({ queues }) => queues[kind].arn),
        }))
        .filter((statement) => statement.actions.length > 0 && statement.resources.length > 0);
    },
  };
}
