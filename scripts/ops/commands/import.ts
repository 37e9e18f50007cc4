import { createReadStream, statSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { setFlagsFromString } from "node:v8";
import { importUser } from "@foyer/core/users/import-user";
import { dynamoUsers } from "@foyer/functions/users/dynamo-users";
import {
  argument,
  defineCommand,
  exitCodes,
  flag,
  oneOf,
  option,
  text,
  typedPath,
} from "../command.ts";
import { dateOrders } from "../dates.ts";
import type { Refusal } from "../files/columns.ts";
import type { Bytes } from "../files/lines.ts";
import { formats, readUsers } from "../files/read-users.ts";
import type { FileUser } from "../files/user-row.ts";
import { count } from "../output.ts";

/** Enough to hide the round trips to AWS. DynamoDB Local takes turns, and the stack needs some. */
const AT_ONCE = { stage: 16, local: 3 };

const encodingSchema = text.refine((label) => {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}, "Expected a name such as utf-8, windows-1250, macintosh or shift_jis.");

function open(file: string): Bytes {
  if (file === "-") return process.stdin;
  const path = typedPath(file);
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found || found.isDirectory()) throw new Error(`There is no file ${path}.`);
  // Opened only when it is read, so that a failure to open it has someone to hear it.
  return { [Symbol.asyncIterator]: () => createReadStream(path)[Symbol.asyncIterator]() };
}

/** Gives the line on which an address first came. SQLite spills to disk, so memory stays flat. */
function firstLines(): (email: string, line: number) => number {
  const db = new DatabaseSync("");
  db.exec("CREATE TABLE seen (email TEXT PRIMARY KEY, line INTEGER) WITHOUT ROWID; BEGIN");
  const remember = db.prepare(
    "INSERT INTO seen VALUES (?, ?) ON CONFLICT DO UPDATE SET line = line RETURNING line",
  );
  return (email, line) => Number(remember.get(email, line)?.line);
}

export const importCommand = defineCommand({
  name: "users import",
  summary: "Brings in users from CSV or JSON Lines.",
  details: `The columns are email and name, and optionally status and createdAt, under their usual
spellings. It skips an address that has an account, so it is safe to run again.
docs/import-export.md has the details.`,
  parameters: {
    file: argument("FILE", "The file, which may be gzipped, or - for stdin.", text),
    dryRun: flag("Report what would happen, and change nothing."),
    welcome: flag("Send each new user the welcome mail, unless they are suspended."),
    activate: flag("Make unverified users active. As pending users, they lapse in 7 days."),
    keepRoles: flag("Take roles from the role column. Otherwise nobody gets one."),
    nameFromEmail: flag("Where a row has no name, use the part before the @."),
    dateOrder: option(
      "ORDER",
      "dmy or mdy, for dates like 01/02/2024.",
      oneOf(dateOrders).optional(),
    ),
    encoding: option("NAME", "If not UTF-8, UTF-16 or Windows-1252.", encodingSchema.optional()),
    format: option(
      "FORMAT",
      "csv or jsonl. The default goes by the content.",
      oneOf(formats).optional(),
    ),
  },
  async run({ file, dryRun, welcome, activate, ...reading }, { runtime, stage, out, confirm }) {
    // Left alone, V8 answers a long run of short-lived objects by taking 100 MB more for them.
    setFlagsFromString("--semi-space-growth-factor=1");
    const bytes = open(file);
    if (!dryRun) await confirm(`import ${file}${welcome ? " and mail every new user" : ""}`);
    const bringIn = importUser({ users: dynamoUsers(runtime), clock: runtime.clock });
    const firstLine = firstLines();
    const totals = { imported: 0, pending: 0, updated: 0, existing: 0, refused: 0 };
    const atOnce = stage ? AT_ONCE.stage : AT_ONCE.local;
    const underWay = new Set<Promise<void>>();
    let stopped: { code: string; message: string } | undefined;

    const interrupt = (): void => {
      stopped ??= { code: "interrupted", message: "Interrupted." };
      if (file === "-") process.stdin.destroy();
    };
    // npm passes on the Ctrl-C that the terminal has already sent, so it comes twice.
    process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
    const fail = (error: unknown, where: string): void => {
      const reason = (error instanceof Error && error.message) || String(error);
      stopped ??= { code: "failed", message: `Stopped ${where}: ${reason.replace(/\.?$/, ".")}` };
    };

    function refuse(refusal: Refusal): void {
      const { line, lastLine, reason } = refusal;
      totals.refused++;
      const place = lastLine ? `Line ${line} (to ${lastLine})` : `Line ${line}`;
      out.entry("refusals", refusal, `${place}: ${reason}`);
    }

    async function store(user: FileUser): Promise<void> {
      const outcome = await bringIn({ ...user, welcome }, { dryRun, activatePending: activate });
      totals[outcome]++;
      if (outcome === "imported" && user.status === "pending" && !activate) totals.pending++;
    }

    let reached = 0;
    try {
      const options = { ...reading, now: runtime.clock.now(), note: out.note };
      for await (const row of readUsers(bytes, options)) {
        if (stopped) break;
        const { line, lastLine } = row;
        reached = line;
        out.progress(`Line ${line}: ${totals.imported} new, ${totals.refused} refused`);
        if ("reason" in row) {
          refuse(row);
          continue;
        }
        const first = firstLine(row.user.email, line);
        if (first !== line) {
          const reason = `email "${row.user.email}": It is a duplicate of line ${first}.`;
          refuse({ line, lastLine, reason });
          continue;
        }
        const write: Promise<void> = store(row.user)
          .catch((error) => fail(error, `at line ${line}`))
          .finally(() => underWay.delete(write));
        if (underWay.add(write).size >= atOnce) await Promise.race(underWay);
      }
    } catch (error) {
      if (reached === 0 && !stopped) throw error;
      fail(error, `after line ${reached}`);
    }
    await Promise.all(underWay);

    const { imported, pending, updated, existing, refused } = totals;
    out.result({ ...(refused === 0 && { refusals: [] }), dryRun, ...totals, error: stopped }, [
      `${dryRun ? "Dry run: would import" : "Imported"} ${count(imported, "user")}. Already there: ${existing}. Refused: ${refused}.`,
      ...(updated > 0
        ? [`${dryRun ? "Would update" : "Updated"} ${count(updated, "pending user")}.`]
        : []),
    ]);
    if (pending > 0) {
      out.note(
        `Unverified, and so pending: ${count(pending, "user")}. A pending user is deleted unless they sign in within 7 days. To keep them, run this again with --activate.`,
      );
    }
    if (stopped) {
      out.note(`${stopped.message} Run the same command again to carry on.`);
      process.exitCode = stopped.code === "interrupted" ? exitCodes.interrupted : exitCodes.failed;
    } else if (refused > 0) process.exitCode = exitCodes.findings;
  },
});
