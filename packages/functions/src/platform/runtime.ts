import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { catalog } from "@foyer/core/settings/catalog";
import { cachedSettings, type Settings } from "@foyer/core/settings/settings";
import type { Clock } from "@foyer/core/shared/time";
import { Resource } from "sst/resource";
import { dynamoErrors } from "../errors/dynamo-errors.ts";
import { dynamoSettingsStore } from "../settings/dynamo-settings-store.ts";
import { type ClientConfig, type Connect, connector } from "./aws.ts";
import { createDatabase } from "./dynamo/database.ts";
import { type Config, type LinkReader, readLinks } from "./links.ts";
import type { Storage } from "./storage.ts";
import { type Metric, metricsFor } from "./telemetry/metrics.ts";
import { type Report, reporter } from "./telemetry/report.ts";

/** What every function has. Nothing here touches a resource until it is used. */
export interface Runtime extends Storage, LinkReader {
  name: string;
  config: Config;
  connect: Connect;
  settings: Settings;
  metric: Metric;
  report: Report;
}

export interface Environment {
  links?: object;
  clientConfig?: ClientConfig;
}

/**
 * The first line of every entry file. The name is the function's name in the topology.
 *
 * @example const runtime = createRuntime("stats");
 */
export function createRuntime(
  name: string,
  { links = Resource, clientConfig = {} }: Environment = {},
): Runtime {
  const reader = readLinks(links);
  const connect = connector(clientConfig);
  const clock: Clock = { now: () => new Date().toISOString() };
  // Without this option, the SDK sorts its middleware again for every call.
  const client = connect(DynamoDBClient, { cacheMiddleware: true });
  const db = createDatabase({ client, tableName: reader.tableName });
  const storage = { db, clock, config: reader.link("Config") };
  const metric = metricsFor(reader.link("App"));
  const report = reporter({ functionName: name, errors: dynamoErrors(storage), clock, metric });
  const settings = cachedSettings(catalog, {
    settingsStore: dynamoSettingsStore(storage),
    clock,
    onError: report,
  });
  return { ...reader, ...storage, name, connect, settings, metric, report };
}
