import { allParts, topology } from "@foyer/infra/topology/topology";
import { type Draft, exists } from "./draft.ts";
import { camel, checkName, freeIdentifier, pascal } from "./names.ts";
import { CORE, FUNCTIONS, type KnownEvent, knownEvents, TOPOLOGY } from "./project.ts";
import { addItem, type WiringPoint } from "./source.ts";
import { render, templateCode } from "./templates.ts";

const functionList: WiringPoint = {
  shape: "const functions = [",
  opening: /const functions\b[^=]*= \[/,
};

function refuseTaken(name: string): void {
  // A subscriber's other queues take its name and a suffix.
  const names = [name, name.replace(/-(dead|undelivered)$/, "")].map(pascal);
  const clash = topology(allParts).functions.find((spec) =>
    names.some((each) => each.toLowerCase() === pascal(spec.name).toLowerCase()),
  );
  // The sidecar's subscribers record their deliveries in the same table, by name.
  if (clash || exists(`sidecar/src/entry/${name}.ts`)) {
    throw new Error(
      `There is already a function called ${clash?.name ?? name}. Choose another name.`,
    );
  }
}

async function findEvents(types: string[]): Promise<KnownEvent[]> {
  const known = await knownEvents();
  return types.flatMap((type) => {
    const versions = known.filter((event) => event.type === type);
    if (versions.length > 0) return versions;
    const choices = [...new Set(known.map((event) => `\n  ${event.type}`))].sort().join("");
    throw new Error(
      `There is no event "${type}". Add it with \`npm run new -- event\`, or choose from:${choices}`,
    );
  });
}

/** Drafts a subscriber in the module of its first event, and returns what to do next. */
export async function draftSubscriber(
  draft: Draft,
  name: string,
  on = "user.created",
): Promise<string[]> {
  checkName(name, "notify-team");
  refuseTaken(name);
  const types = [...new Set(on.split(",").map((type) => type.trim()))];
  const events = await findEvents(types);
  const [{ module, type }] = events as [KnownEvent];

  const identifiers = events.map(({ identifier }) => identifier);
  const imports = (keyword: string, pathOf: (module: string) => string) =>
    [...Map.groupBy(events, (event) => event.module)]
      .map(([from, some]) => {
        const list = some.map(({ identifier }) => identifier).join(", ");
        return `${keyword} { ${list} } from "${pathOf(from)}";`;
      })
      .join("\n");
  const code = [templateCode("subscriber"), ...identifiers].join("\n");
  const values = {
    name,
    module,
    type,
    handler: freeIdentifier(code, camel(name), `handle${pascal(name)}`),
    events: identifiers.join(", "),
    "event types": identifiers.map((identifier) => `typeof ${identifier}`).join(" | "),
    imports: imports("import", (from) => `@foyer/core/${from}/events`),
    "type imports": imports("import type", (from) =>
      from === module ? "./events.ts" : `../${from}/events.ts`,
    ),
  };

  const handler = `${CORE}/${module}/${name}`;
  draft.add(`${handler}.ts`, render("subscriber/handler.ts", values));
  draft.add(`${handler}.test.ts`, render("subscriber/handler.test.ts", values));
  draft.add(`${FUNCTIONS}/entry/${name}.ts`, render("subscriber/entry.ts", values));
  draft.edit(TOPOLOGY, (text) =>
    addItem(text, functionList, `subscriber("${name}", ${JSON.stringify(types)})`),
  );

  return [
    `Restart \`npm start\`. ${name} then takes ${types.join(" and ")}.`,
    `Put its work in ${handler}.ts.`,
    "Pass it adapters in its entry file, and grant what they use in its line of the topology.",
  ];
}
