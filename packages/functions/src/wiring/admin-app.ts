import { authenticate } from "@foyer/core/auth/authenticate";
import { dynamoTokens } from "../auth/dynamo-tokens.ts";
import { jwtIdentityProvider } from "../auth/jwt-identity-provider.ts";
import { consolePages } from "../console/pages.ts";
import { errorAdminRoutes } from "../errors/admin-routes.ts";
import { dynamoErrors } from "../errors/dynamo-errors.ts";
import { eventAdminRoutes } from "../events/admin-routes.ts";
import { dynamoEventLog } from "../events/dynamo-event-log.ts";
import { eventBridgeBus } from "../events/event-bridge-bus.ts";
import { sqsQueues } from "../events/sqs-queues.ts";
import { mailAdminRoutes } from "../mail/admin-routes.ts";
import { dynamoSuppressions } from "../mail/dynamo-suppressions.ts";
import { createApp } from "../platform/http/app.ts";
import type { Runtime } from "../platform/runtime.ts";
import { settingAdminRoutes } from "../settings/admin-routes.ts";
import { dynamoSettingsStore } from "../settings/dynamo-settings-store.ts";
import { statsAdminRoutes } from "../stats/admin-routes.ts";
import { dynamoCounters } from "../stats/dynamo-counters.ts";
import { userAdminRoutes } from "../users/admin-routes.ts";
import { dynamoUsers } from "../users/dynamo-users.ts";

/** The admin API and the console. A function of their own keeps their rights from the public one. */
export function adminApp(runtime: Runtime) {
  const ports = {
    clock: runtime.clock,
    users: dynamoUsers(runtime),
    tokens: dynamoTokens(runtime),
    events: dynamoEventLog(runtime),
    errors: dynamoErrors(runtime),
    counters: dynamoCounters(runtime),
    settingsStore: dynamoSettingsStore(runtime),
    suppressions: dynamoSuppressions(runtime),
    bus: eventBridgeBus(runtime),
    queues: sqsQueues(runtime),
    identityProvider: jwtIdentityProvider(runtime.config),
  };

  return createApp(runtime, authenticate(ports))
    .route("/", statsAdminRoutes(ports))
    .route("/", userAdminRoutes(ports))
    .route("/", mailAdminRoutes(ports))
    .route("/", eventAdminRoutes(ports))
    .route("/", errorAdminRoutes(ports))
    .route("/", settingAdminRoutes(ports))
    .route("/", consolePages(ports));
}
