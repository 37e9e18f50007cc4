import { document } from "@foyer/functions/reference/document";
import { allParts, topology } from "@foyer/infra/topology/topology";
import { type Draft, exists } from "./draft.ts";
import { camel, checkName, freeIdentifier, pascal, singular } from "./names.ts";
import { CORE, FUNCTIONS, knownEvents, TOPOLOGY } from "./project.ts";
import { addCall, addImport, addItem, checkFree, type WiringPoint } from "./source.ts";
import { render, templateCode } from "./templates.ts";

/** SST's components share one set of names, whatever their case. These are not in any grant. */
const COMPONENTS = ["App", "Config", "Gateway", "Alarms", "StreamFailures", "AvatarStore"];

const points = {
  tables: { shape: "const tables = [", opening: /const tables\b[^=]*= \[/ },
  apiGrants: {
    shape: 'lambda("api", { … }, [',
    opening: /lambda\(\s*"api",\s*\{[^}]*\},\s*\[/,
  },
  erasureGrants: {
    shape: 'subscriber("erasure", [ … ], [',
    opening: /subscriber\(\s*"erasure",\s*\[[^\]]*\],\s*\[/,
  },
  ports: { shape: "const ports = {", opening: /const ports = \{/ },
  routes: { shape: "return createApp(", opening: /return (?=createApp\()/ },
  erasers: { shape: "eraseUser([", opening: /eraseUser\(\s*\[/ },
} satisfies Record<string, WiringPoint>;

async function refuseTaken(name: string, item: string): Promise<void> {
  const { tables, functions } = topology(allParts);
  const resources = [
    ...COMPONENTS,
    ...tables.map((table) => table.name),
    ...functions.flatMap(({ grants }) => Object.keys(grants)),
  ];
  const taken = [
    ...[`${CORE}/${name}`, `${FUNCTIONS}/${name}`].filter(exists),
    ...resources
      .filter((resource) => resource.toLowerCase() === pascal(name).toLowerCase())
      .map((resource) => `the resource ${resource}`),
    ...Object.keys(document.paths).filter((path) => `${path}/`.startsWith(`/v1/${name}/`)),
    ...(await knownEvents())
      .filter(({ type }) => type.startsWith(`${item}.`))
      .map(({ type }) => `the event ${type}`),
    ...(pascal(item) in document.components.schemas ? [`the API's schema ${pascal(item)}`] : []),
  ];
  if (taken[0]) throw new Error(`"${name}" clashes with ${taken[0]}. Choose another name.`);
}

function placeholders(name: string, item: string) {
  const code = templateCode("module");
  const [store, Store] = [`${camel(item)}Store`, `${pascal(item)}Store`];
  return {
    "module-name": name,
    "module words": name.replaceAll("-", " "),
    module: camel(name),
    Module: pascal(name),
    "item-name": item,
    "item words": item.replaceAll("-", " "),
    "item-file": ["events", "ports"].includes(item) ? `${item}-item` : item,
    item: camel(item),
    Item: pascal(item),
    // These four stand alone in the code, where `case` or `Page` would not do.
    value: freeIdentifier(code, camel(item), `${camel(item)}Item`),
    Type: freeIdentifier(code, pascal(item), `${pascal(item)}Item`),
    port: name === item ? store : freeIdentifier(code, camel(name), store),
    Port: name === item ? Store : freeIdentifier(code, pascal(name), Store),
  };
}

function wire(draft: Draft, name: string, values: ReturnType<typeof placeholders>): void {
  const table = `${values.module}Table`;
  const adapter = `dynamo${values.Module}`;
  const adapterFile = `../${name}/dynamo-${name}.ts`;
  const routes = `${values.item}Routes`;

  draft.edit(TOPOLOGY, (original) => {
    let text = addImport(original, table, `@foyer/functions/${name}/tables`);
    text = addItem(text, points.tables, table);
    text = addItem(text, points.apiGrants, 'table(usersTable, "ConditionCheckItem")');
    text = addItem(text, points.apiGrants, `table(${table}, "PutItem", "Query")`);
    return addItem(text, points.erasureGrants, `table(${table}, "Query", "DeleteItem")`);
  });
  draft.edit(`${FUNCTIONS}/wiring/api-app.ts`, (original) => {
    checkFree(original, values.port);
    let text = addImport(original, adapter, adapterFile);
    text = addImport(text, routes, `../${name}/routes.ts`);
    text = addItem(text, points.ports, `${values.port}: ${adapter}(runtime)`);
    return addCall(text, points.routes, `.route("/", ${routes}(ports))`);
  });
  draft.edit(`${FUNCTIONS}/entry/erasure.ts`, (text) =>
    addItem(addImport(text, adapter, adapterFile), points.erasers, `${adapter}(runtime)`),
  );
  // `npm run openapi` rewrites it. As part of the draft, it is reported and put back with the rest.
  draft.edit("packages/functions/openapi.json", (text) => text);
}

/** Drafts a module, and returns what to do next. */
export async function draftModule(
  draft: Draft,
  name: string,
  item = singular(name),
): Promise<string[]> {
  checkName(name, "notes");
  checkName(item, "note");
  await refuseTaken(name, item);
  const values = placeholders(name, item);
  const files = {
    "item.ts": `${CORE}/${name}/${values["item-file"]}.ts`,
    "events.ts": `${CORE}/${name}/events.ts`,
    "ports.ts": `${CORE}/${name}/ports.ts`,
    "create.ts": `${CORE}/${name}/create-${item}.ts`,
    "list.ts": `${CORE}/${name}/list-${name}.ts`,
    "unit.test.ts": `${CORE}/${name}/${name}.test.ts`,
    "tables.ts": `${FUNCTIONS}/${name}/tables.ts`,
    "adapter.ts": `${FUNCTIONS}/${name}/dynamo-${name}.ts`,
    "routes.ts": `${FUNCTIONS}/${name}/routes.ts`,
    "fake.ts": `tests/fakes/${name}.ts`,
    "e2e.test.ts": `tests/e2e/${name}.test.ts`,
  };
  for (const [template, path] of Object.entries(files)) {
    draft.add(path, render(`module/${template}`, values));
  }
  wire(draft, name, values);

  return [
    `Restart \`npm start\`. A signed-in user can then POST {"text":"…"} to /v1/${name}, and GET it.`,
    `Put your own fields in ${values["item-file"]}.ts and create-${item}.ts, then run \`npm run openapi\`.`,
    `Add its rows to what a user can download: see /v1/me/export in ${FUNCTIONS}/users/routes.ts.`,
    `Run its tests: npx vitest run ${name}`,
    `React to its event: npm run new -- subscriber NAME --on ${item}.created`,
  ];
}
