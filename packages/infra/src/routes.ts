import { type DescribedRoute, routeTable } from "@foyer/functions/platform/http/route-table";
import { createRuntime } from "@foyer/functions/platform/runtime";
import { adminApp } from "@foyer/functions/wiring/admin-app";
import { apiApp } from "@foyer/functions/wiring/api-app";
import { allLinks } from "./local/links.ts";
import { allParts, topology } from "./topology/topology.ts";

/** Every route of every HTTP function, with all the optional parts on. Nothing is called. */
export function allRoutes(): DescribedRoute[] {
  const url = "http://127.0.0.1";
  const whole = topology(allParts);
  const links = allLinks(whole, { id: "routes", url, awsEndpoint: url });
  const runtime = createRuntime("routes", { links });
  return routeTable(apiApp(runtime), adminApp(runtime));
}
