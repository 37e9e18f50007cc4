import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline/promises";
import { readLinks } from "@foyer/functions/platform/links";
import type { Environment } from "@foyer/functions/platform/runtime";
import { credentials, region } from "@foyer/infra/local/links";
import { printable } from "@foyer/infra/printable";
import { loadPlacement } from "@foyer/infra/stage/load";
import { Resource } from "sst/resource";
import * as z from "zod";

export interface Target {
  environment: Environment & { links: object };
  /** Absent for the local stack. */
  stage?: string;
  production: boolean;
}

/** A script has no deadline, and a scan's page or a busy laptop outlasts a function's patience. */
const requestHandler = { requestTimeout: 30_000, throwOnRequestTimeout: true };

const stackSchema = z.object({ awsEndpoint: z.url(), links: z.looseObject({}) });

async function localStack(data: string): Promise<Target> {
  const file = join(data, "stack.json");
  const noStack = (cause?: unknown): Error =>
    new Error(
      `No stack is running in ${resolve(data)}. Start one with \`npm start\`, name its folder with --data, or reach a stage with \`npx sst shell --stage NAME -- npm run ops -- …\`.`,
      { cause },
    );
  if (!existsSync(file)) throw noStack();
  try {
    const { awsEndpoint: endpoint, links } = stackSchema.parse(
      JSON.parse(readFileSync(file, "utf8")),
    );
    // A machine that lost power leaves the file behind.
    const { hostname, port } = new URL(endpoint);
    const socket = connect(Number(port), hostname);
    await once(socket, "connect");
    socket.destroy();
    const clientConfig = { endpoint, region, credentials, requestHandler };
    return { environment: { links, clientConfig }, production: false };
  } catch (error) {
    throw noStack(error);
  }
}

/** The stage that `sst shell` has linked, unless a data folder is named; else the local stack. */
export async function findTarget(data?: string): Promise<Target> {
  if (data !== undefined || !("App" in Resource)) return localStack(data ?? ".local");
  const { stage } = readLinks(Resource).link("App");
  const environment = { links: Resource, clientConfig: { requestHandler } };
  return { environment, stage, production: loadPlacement(stage).production };
}

export async function askFirst(
  stage: string,
  action: string,
  input: NodeJS.ReadableStream & { isTTY?: boolean } = process.stdin,
  output: NodeJS.WritableStream = process.stderr,
): Promise<void> {
  if (!input.isTTY) {
    throw new Error(
      `This would ${action} in production, and there is no terminal to ask in. Pass --yes to go ahead.`,
    );
  }
  const terminal = createInterface({ input, output });
  const question = `This will ${action} in production (stage "${stage}"). Go ahead? [y/N] `;
  // Ctrl-C and Ctrl-D are a no.
  const answer = await Promise.race([
    terminal.question(printable(question)).catch(() => ""),
    once(terminal, "close").then(() => ""),
  ]);
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Error("Nothing was changed.");
}
