// The SDK's own converter goes by `constructor.name`, so a map with a key named "constructor"
// breaks it, and it reads a large number back as a bigint.
import { hash } from "node:crypto";
import type { AttributeValue } from "@aws-sdk/client-dynamodb";
import { NeedsService } from "./traits.ts";
import type { Row } from "./types.ts";

export type Attributes = Record<string, AttributeValue>;

export const isMap = (value: object): value is Row =>
  [Object.prototype, null].includes(Object.getPrototypeOf(value));

function digits(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-130 && size < 1e126)) return String(value);
  throw new Error(`DynamoDB cannot store the number ${value}.`);
}

export function toAttribute(value: unknown): AttributeValue {
  if (typeof value === "string") return { S: value };
  if (typeof value === "number") return { N: digits(value) };
  if (typeof value === "boolean") return { BOOL: value };
  if (value === null) return { NULL: true };
  if (value instanceof Uint8Array) return { B: value };
  if (Array.isArray(value)) return { L: value.map(toAttribute) };
  if (value instanceof Set && value.size > 0) {
    const members = [...value];
    if (members.every((member) => typeof member === "string")) return { SS: members };
    if (members.every((member) => typeof member === "number")) return { NS: members.map(digits) };
  }
  if (value instanceof NeedsService) {
    throw new Error(
      "An encrypted or S3 attribute must be a top-level field, and can only be set, removed or tested with `exists`.",
    );
  }
  if (typeof value === "object" && isMap(value)) {
    const entries = Object.entries(value).filter((entry) => entry[1] !== undefined);
    return { M: Object.fromEntries(entries.map(([name, each]) => [name, toAttribute(each)])) };
  }
  const type = Object.prototype.toString.call(value).slice(8, -1);
  throw new Error(`DynamoDB cannot store this ${type}. Use one of attributes.ts, or a codec.`);
}

function fromAttribute(value: AttributeValue): unknown {
  if (value.S !== undefined) return value.S;
  if (value.N !== undefined) return Number(value.N);
  if (value.BOOL !== undefined) return value.BOOL;
  if (value.M) return unmarshal(value.M);
  if (value.L) return value.L.map(fromAttribute);
  if (value.SS) return new Set(value.SS);
  if (value.NS) return new Set(value.NS.map(Number));
  if (value.BS) return new Set(value.BS);
  // A stream record reaches Lambda as JSON, with its bytes in base64.
  const bytes: unknown = value.B;
  return typeof bytes === "string" ? Buffer.from(bytes, "base64") : (bytes ?? null);
}

/** Turns DynamoDB's typed JSON, from the SDK or a stream record, into plain values. */
export function unmarshal(attributes: object): Row {
  const row: Row = {};
  for (const [name, value] of Object.entries(attributes)) {
    // Assigning to this name would replace the row's prototype.
    if (name !== "__proto__") row[name] = fromAttribute(value);
  }
  return row;
}

/** A stored key as text, which is equal for two keys exactly when they are. */
export const keyText = (key: Row): string =>
  JSON.stringify(Object.values(key).map((part) => (part instanceof Uint8Array ? [...part] : part)));

/** Names an item to another service, without giving its key away. */
export const keyDigest = (key: Row): string => hash("sha256", keyText(key), "base64url");

export const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);
const numberSize = (text: string): number =>
  1 + Math.ceil(text.replace(/^[-0.]+|\.|0+$/g, "").length / 2);

/** The bytes that a value counts for, by the rules in DynamoDB's guide. */
export function sizeOf(value: AttributeValue): number {
  if (value.S !== undefined) return Buffer.byteLength(value.S);
  if (value.N !== undefined) return numberSize(value.N);
  if (value.B) return value.B.length;
  if (value.SS) return sum(value.SS.map((member) => Buffer.byteLength(member)));
  if (value.NS) return sum(value.NS.map(numberSize));
  if (value.L) return 3 + sum(value.L.map((member) => 1 + sizeOf(member)));
  return value.M ? 3 + sum(sizesOf(value.M).map(({ size }) => 1 + size)) : 1;
}

export const sizesOf = (attributes: Attributes): { field: string; size: number }[] =>
  Object.entries(attributes).map(([field, value]) => {
    return { field, size: Buffer.byteLength(field) + sizeOf(value) };
  });
