import type { UserView } from "@foyer/core/users/user";
import { safeJson } from "../safe-json.ts";
import { guardFormulas } from "./formulas.ts";
import type { Format } from "./read-users.ts";

export const exportedFields = ["id", "email", "name", "status", "role", "createdAt"] as const;
export type ExportedUser = Pick<UserView, (typeof exportedFields)[number]>;

const csvLine = (cells: readonly string[]): string =>
  `${cells.map((cell) => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join()}\r\n`;

/** The text of an export, a line at a time. */
export async function* writeUsers(
  users: AsyncIterable<ExportedUser> | Iterable<ExportedUser>,
  format: Format,
): AsyncGenerator<string> {
  // Without the mark, Excel reads UTF-8 as the machine's own code page.
  if (format === "csv") yield `\ufeff${csvLine(exportedFields)}`;
  for await (const user of users) {
    const entries = exportedFields.map((field) => [field, user[field]] as const);
    const cells = entries.map(([, value]) => value);
    yield format === "csv"
      ? csvLine(guardFormulas(cells, user.email))
      : `${safeJson(Object.fromEntries(entries))}\n`;
  }
}
