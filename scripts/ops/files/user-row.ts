import { type Role, roles } from "@foyer/core/shared/context";
import { after, DAY, type Instant } from "@foyer/core/shared/time";
import { addressSchema } from "@foyer/core/users/address";
import { nameSchema } from "@foyer/core/users/name";
import type { Status } from "@foyer/core/users/user";
import * as z from "zod";
import { type DateOrder, readDate } from "../dates.ts";
import { type Cells, plain, quote } from "./columns.ts";
import type { Line } from "./lines.ts";

export interface RowOptions {
  now: Instant;
  dateOrder?: DateOrder;
  nameFromEmail?: boolean;
  keepRoles?: boolean;
}

export interface FileUser {
  email: string;
  name: string;
  status: Status;
  role?: Role;
  createdAt?: Instant;
}

/** The strictest first: where a row's columns disagree, it wins. */
const statusWords: [Status, RegExp][] = [
  [
    "suspended",
    /^(suspended|disabled|blocked|banned|locked|inactive|deactivated|archived|compromised)$/,
  ],
  ["pending", /^(pending|unconfirmed|unverified|invited)$/],
  [
    "active",
    /^(active|enabled|confirmed|verified|externalprovider|resetrequired|forcechangepassword)$/,
  ],
];
// A spreadsheet translates TRUE and FALSE into its own language.
const YES = /^(true|t|yes|y|1|wahr|vrai|verdadero|verdadeiro|vero|waar|verified)$/;
const NO = /^(false|f|no|n|0|falsch|faux|falso|onwaar|unverified|notverified)$/;
/** What databases and people write for "nothing". A name is exempt: there are people called Null. */
const NOTHING = /^(|null|\\n|n\/a|-)$/i;
/** What Cognito makes up as a user name. */
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** What other code pages turn into when they are read as Windows-1252: Èâàí, Pawe³, RenŽe. */
const GARBLED =
  /[^\p{ASCII}\p{L}\s‘’“”„«»–—´·°®™€…]|[ƒˆµ]|\P{ASCII}{4}|\p{Ll}(?=\P{ASCII})\p{Lu}|\p{Ll}[‘“„«…]\p{Ll}/u;

class BadCell extends Error {}

function refuse(column: string, value: string, problem: string): never {
  throw new BadCell(value ? `${column} ${quote(value)}: ${problem}` : `${column}: ${problem}`);
}

function check(column: string, value: string, schema: z.ZodType<string, string>): string {
  const { data, error } = schema.safeParse(value);
  return data ?? refuse(column, value, error?.issues[0]?.message ?? "");
}

function checkDecoding(column: string, value: string, decoding: Line["decoding"]): void {
  if (decoding === "damaged" ? value.includes("\ufffd") : decoding && GARBLED.test(value)) {
    const advice = "Save the file as UTF-8, or name its encoding, as in --encoding windows-1250.";
    refuse(column, value, `It looks garbled. ${advice}`);
  }
}

function readFlag(column: string, value = ""): boolean | undefined {
  if (NOTHING.test(value)) return undefined;
  if (!YES.test(plain(value)) && !NO.test(plain(value))) {
    refuse(column, value, "Expected true or false.");
  }
  return YES.test(plain(value));
}

function readStatusWord(value = ""): Status | undefined {
  if (NOTHING.test(value)) return undefined;
  const known = statusWords.find(([, words]) => words.test(plain(value)));
  return known?.[0] ?? refuse("status", value, "Expected active, pending or suspended.");
}

function readStatus(cells: Cells): Status {
  const said = [
    readStatusWord(cells.status),
    readStatusWord(cells.confirmation),
    readFlag("enabled", cells.enabled) === false && "suspended",
    readFlag("blocked", cells.blocked) === true && "suspended",
    readFlag("verified", cells.verified) === false && "pending",
  ];
  return statusWords.find(([status]) => said.includes(status))?.[0] ?? "active";
}

function readName(cells: Cells, fallback: string, decoding: Line["decoding"]): string {
  const { givenName, middleName, familyName, nickname = "" } = cells;
  const parts = [givenName, middleName, familyName].filter(Boolean).join(" ");
  const name = cells.name || parts || nickname.replace(UUID, "") || fallback;
  if (!name) refuse("name", "", "It is empty. Fill it in, or pass --name-from-email.");
  checkDecoding("name", name, decoding);
  return check("name", name, nameSchema);
}

function readCreatedAt(value = "", { now, dateOrder }: RowOptions): Instant | undefined {
  if (NOTHING.test(value)) return undefined;
  const date = readDate(value, dateOrder);
  if (typeof date !== "string") refuse("createdAt", value, `It ${date.problem}`);
  // A local time with no zone can be most of a day ahead of UTC.
  if (date > after(now, DAY)) refuse("createdAt", value, "It is in the future.");
  return date;
}

function readRole(value = ""): Role | undefined {
  if (NOTHING.test(value)) return undefined;
  const { data } = z.enum(roles).safeParse(value.toLowerCase());
  return data ?? refuse("role", value, `Expected one of ${roles.join(", ")}.`);
}

/** Holds a row to the same rules as a sign-up. */
export function readUser(
  { cells, decoding }: { cells: Cells } & Pick<Line, "decoding">,
  options: RowOptions,
): { user: FileUser } | { reason: string } {
  try {
    const email = check("email", cells.email ?? "", addressSchema);
    checkDecoding("email", cells.email ?? "", decoding);
    const user = {
      email,
      name: readName(cells, options.nameFromEmail ? email.replace(/@.*/, "") : "", decoding),
      status: readStatus(cells),
      role: options.keepRoles ? readRole(cells.role) : undefined,
      createdAt: readCreatedAt(cells.createdAt, options),
    };
    return { user };
  } catch (error) {
    if (error instanceof BadCell) return { reason: error.message };
    throw error;
  }
}
