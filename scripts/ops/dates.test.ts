import { expect, test } from "vitest";
import { readDate } from "./dates.ts";

test.each([
  "2024-03-25T14:30:00Z",
  "2024-03-25T14:30",
  "2024-03-25 14:30:00.000000",
  "2024-03-25 15:30:00+01",
  "2024-03-25T09:00:00-05:30",
  "2024-03-25 14:30:00 +0000 UTC",
  "20240325T143000Z",
  "1711377000",
  "1.711377000E9",
  "1711377000000",
  "25/03/2024 14:30",
  "3/25/2024, 2:30:00\u202fPM",
  "25.3.2024 14:30",
  "25th of March 2024 at 2:30 p.m.",
  "Mon, 25 Mar 2024 14:30:00 GMT",
  "Mon Mar 25 14:30:00 UTC 2024",
  "Mon Mar 25 2024 15:30:00 GMT+0100 (Central European Standard Time)",
])("%s is half past two on 25 March", (written) => {
  expect(readDate(written)).toBe("2024-03-25T14:30:00.000Z");
});

test.each([
  ["20240201", undefined, "2024-02-01T00:00"],
  ["1 August 2024", undefined, "2024-08-01T00:00"],
  ["Sept 1, 2024 12:05 AM", undefined, "2024-09-01T00:05"],
  ["02/02/2024", undefined, "2024-02-02T00:00"],
  ["01/02/2024", "dmy", "2024-02-01T00:00"],
  ["01/02/24", "mdy", "2024-01-02T00:00"],
])("%s in the order %s is %s", (written, order, expected) => {
  expect(readDate(written, order)).toBe(`${expected}:00.000Z`);
});

test.each([
  ["01/02/2024", "ambiguous"],
  ["01.02.2024 10:00", "ambiguous"],
  ["25-Mar-24", "ambiguous"],
  ["2023-02-29", "exists"],
  ["2024-03-25 25:00", "exists"],
  ["2024-03-25 14:30 IST", "not a date"],
  ["March 2024", "not a date"],
  ["45376", "spreadsheet"],
  ["1.71138E+12", "rounded"],
  ["0001-01-01", "before 1970"],
  ["1900-01-01", "before 1970"],
])("%s gets a message with %j, and no guess", (written, problem) => {
  expect(readDate(written)).toEqual({ problem: expect.stringContaining(problem) });
});

test("a date that contradicts the stated order is refused", () => {
  expect(readDate("25/03/2024", "mdy")).toHaveProperty("problem");
});
