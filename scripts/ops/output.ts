import { printable } from "@foyer/infra/printable";
import { safeJson } from "./safe-json.ts";

/** The only way that a command prints, so nothing reaches a terminal unescaped. */
export interface Output {
  json: boolean;
  /** One entry of a list that may be too long to hold. In JSON, these make the array `field`. */
  entry(field: string, value: object, line: string): void;
  /** The command's result: as JSON, or as lines for a person. */
  result(value: object, lines: string[]): void;
  /** Goes to stderr. */
  note(...lines: string[]): void;
  /** Goes to stderr, now and then, so it may be called for every row. */
  progress(text: string): void;
}

export function createOutput(json: boolean): Output {
  const { stdout, stderr } = process;
  const progressEveryMs = stderr.isTTY ? 200 : 2000;
  let progressAt = performance.now();
  let progressShows = false;
  let listing = false;

  function write(stream: NodeJS.WriteStream, text: string): void {
    if (progressShows) stderr.write("\r\x1b[K");
    progressShows = false;
    stream.write(text);
  }
  const text = (lines: string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

  return {
    json,
    entry(field, value, line) {
      const before = listing ? "," : `{${safeJson(field)}:[`;
      write(stdout, json ? `${before}\n${safeJson(value)}` : text([line]));
      listing = true;
    },
    result(value, lines) {
      const rest = safeJson(value);
      write(stdout, json ? `${listing ? `\n],${rest.slice(1)}` : rest}\n` : text(lines));
    },
    note: (...lines) => write(stderr, text(lines)),
    progress(line) {
      if (performance.now() - progressAt < progressEveryMs) return;
      progressAt = performance.now();
      // Half a JSON line may be on the screen, and clearing the progress would take it too.
      const inPlace = stderr.isTTY && !(json && stdout.isTTY);
      write(stderr, inPlace ? printable(line) : text([line]));
      progressShows = inPlace;
    },
  };
}

/** Lines of aligned columns. */
export function columns(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  }
  return cells.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

/** @example count(1200, "user") === "1,200 users" */
export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
