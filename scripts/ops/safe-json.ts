import { printable } from "@foyer/infra/printable";

/** DynamoDB's sets and bytes have no JSON form of their own. */
function plainValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (original instanceof Uint8Array) return Buffer.from(original).toString("base64");
  return original instanceof Set ? [...original] : value;
}

/** JSON that parses to the same value, and is safe to print: `stringify` lets some controls by. */
export const safeJson = (value: unknown): string =>
  printable(JSON.stringify(value, plainValue) ?? "null");
