import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { styleText } from "node:util";
import { printable } from "../printable.ts";
import { parseObject } from "./server.ts";

const colours = { stack: "dim", event: "cyan", mail: "green", error: "red" } as const;

export interface Log {
  /** Shows one line on the terminal. */
  show(kind: keyof typeof colours, text: string): void;
  /** Keeps what a function wrote, and shows the errors among it. */
  output(functionName: string, text: string): void;
}

export const logFile = (folder: string): string => join(folder, "functions.log");

export function createLog(folder: string, print: (line: string) => void): Log {
  const show: Log["show"] = (kind, text) => {
    const time = styleText("dim", new Date().toTimeString().slice(0, 8));
    print(`${time} ${styleText(colours[kind], kind.padEnd(5))} ${printable(text.slice(0, 600))}`);
  };
  return {
    show,
    output(functionName, text) {
      appendFileSync(logFile(folder), text);
      for (const line of text.split("\n").filter((line) => line.includes('"ERROR"'))) {
        const { level, message, error } = parseObject(line) ?? {};
        if (level !== "ERROR") continue;
        const cause = error instanceof Object && "message" in error ? error.message : error;
        show("error", [...new Set([functionName, message, cause])].filter(Boolean).join(": "));
      }
    },
  };
}
