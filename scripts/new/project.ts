import { globSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import * as z from "zod";
import { root } from "./draft.ts";

export const CORE = "packages/core/src";
export const FUNCTIONS = "packages/functions/src";
export const TOPOLOGY = "packages/infra/src/topology/topology.ts";

export interface KnownEvent {
  type: string;
  /** The folder whose events.ts exports it, and under what name. */
  module: string;
  identifier: string;
}

const definitionSchema = z.object({ type: z.string(), version: z.int() });

/** Every event that a module's events.ts exports. */
export async function knownEvents(): Promise<KnownEvent[]> {
  const events: KnownEvent[] = [];
  for (const file of globSync(`${CORE}/*/events.ts`, { cwd: root }).sort()) {
    const exported: object = await import(pathToFileURL(join(root, file)).href);
    for (const [identifier, value] of Object.entries(exported)) {
      const { data } = definitionSchema.safeParse(value);
      if (data) events.push({ type: data.type, module: basename(dirname(file)), identifier });
    }
  }
  return events;
}
