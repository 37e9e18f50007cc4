import { type Instant, MINUTE, SECOND } from "@foyer/core/shared/time";

export const dateOrders = ["dmy", "mdy"] as const;
export type DateOrder = (typeof dateOrders)[number];

type Problem = { problem: string };
type Day = [year: number, month: number, day: number];

const MAX_DATE = 100;
const UNKNOWN = { problem: "is not a date that can be read. Write it as 2024-03-25T14:30:00Z." };
const IMPOSSIBLE = { problem: "is not a date or time that exists." };

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const TIME =
  /(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?(?: utc)?)?(?= \d{4}$|$)/;

function readEpoch(text: string): Instant | Problem {
  // 1.71138E+12 is what a spreadsheet leaves of a timestamp.
  if (text.includes("e") && text.indexOf("e") < 11) {
    return { problem: "was rounded by a spreadsheet. Export the column as text." };
  }
  const value = Number(text);
  if (value >= 1e8 && value < 1e10) return new Date(Math.round(value * SECOND)).toISOString();
  if (value >= 1e11 && value < 1e13) return new Date(value).toISOString();
  return {
    problem:
      "is not a time in epoch seconds or milliseconds. If a spreadsheet wrote it, format the column as yyyy-mm-dd.",
  };
}

function readDay(text: string, order?: DateOrder): Day | Problem {
  const parts = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/(?<=\d)(st|nd|rd|th)( of)?\b/, "")
    .split(/[ ,./-]+/)
    .filter(Boolean);
  const word = parts.find((part) => !/^\d{1,4}$/.test(part));
  const named = MONTHS.findIndex((name) => word && word.length >= 3 && name.startsWith(word)) + 1;
  if (parts.length !== 3 || (word && !named)) return UNKNOWN;
  const [a = 0, b = 0, c = 0] = parts.map((part) => (part === word ? named : Number(part)));
  if (Number.isNaN(a + b + c) || word === parts[2]) return UNKNOWN;
  if (/^\d{4}$/.test(parts[0] ?? "")) return [a, b, c];

  const advice = "Pass --date-order dmy or --date-order mdy, or write it as 2024-03-25.";
  if (c < 100 && !order) return { problem: `is ambiguous, with a two-digit year. ${advice}` };
  const year = c < 100 ? c + (c < 70 ? 2000 : 1900) : c;
  if (word) return word === parts[0] ? [year, a, b] : [year, b, a];
  if (!order && a !== b && a <= 12 && b <= 12) {
    return { problem: `is ambiguous: the day or the month could come first. ${advice}` };
  }
  return (order ? order === "dmy" : a > 12) ? [year, b, a] : [year, a, b];
}

/**
 * Reads a date that can mean only one thing, taking a time with no zone as UTC. `Date.parse` would
 * guess at 01/02/2024, roll 30 February over, and use this machine's zone.
 */
export function readDate(written: string, order?: DateOrder): Instant | Problem {
  if (written.length > MAX_DATE) return UNKNOWN;
  const text = written
    .normalize("NFKC")
    .toLowerCase()
    .trim()
    .replace(/\s+/g, " ")
    .replace(WEEKDAY, "")
    .replace(/(?<=[+-]\d{4}) \(.*\)$/, "")
    .replace(/^(\d{8}t\d\d)(\d\d)(\d\d)/, "$1:$2:$3");
  if (/^(?!\d{8}$)\d+(\.\d+)?(e\+?\d+)?$/.test(text)) return readEpoch(text);

  const day = readDay(text.replace(TIME, ""), order);
  if ("problem" in day) return day;
  const [, h = 0, m = 0, s = 0, fraction = "", half, sign, zoneH = 0, zoneM = 0] =
    TIME.exec(text) ?? [];
  const [hour, minute, second] = [Number(h), Number(m), Number(s)];
  if (hour > (half ? 12 : 23) || minute > 59 || second > 59) return IMPOSSIBLE;
  if (Number(zoneH) > 14 || Number(zoneM) > 59) return IMPOSSIBLE;

  const [year, month, date] = day;
  const hours = half ? (hour % 12) + (half === "p" ? 12 : 0) : hour;
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  const local = new Date(Date.UTC(year, month - 1, date, hours, minute, second, milliseconds));
  if (local.getUTCMonth() !== month - 1 || local.getUTCDate() !== date) return IMPOSSIBLE;
  if (year < 1970) return { problem: "is before 1970." };
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneH) * 60 + Number(zoneM)) * MINUTE;
  return new Date(local.getTime() - offset).toISOString();
}
