import { type AttributeValue, type DynamoDB, paginateScan } from "@aws-sdk/client-dynamodb";
import type { DynamoDBRecord } from "aws-lambda";
import type { Shelf } from "./data-folder.ts";
import type { LocalTable } from "./tables.ts";

const DAY_SECONDS = 86_400;

export interface Ttl {
  /** Deletes every item that has expired. */
  sweep(): Promise<void>;
  /** Gives a record the identity that AWS puts on it, if the sweep made that deletion. */
  identify(table: LocalTable, record: DynamoDBRecord): Promise<DynamoDBRecord>;
}

type Item = Record<string, { S?: string; N?: string; B?: string | Uint8Array }>;

/**
 * DynamoDB Local's stream does not say who deleted an item. So this sweep takes the place of its TTL,
 * and notes each deletion beforehand, where a stream poller finds the note even after a restart.
 */
export function createTtl(
  client: DynamoDB,
  tables: LocalTable[],
  notes: Shelf<{ expiry: string | undefined; at: number }>,
): Ttl {
  const noteKey = ({ name, keyNames }: LocalTable, item: Item = {}) =>
    JSON.stringify([name, ...keyNames.map((key) => scalar(item[key]))]);
  let deleting: Promise<unknown> = Promise.resolve();

  async function sweepTable(table: LocalTable, ttl: string, now: number): Promise<void> {
    const TableName = table.physicalName;
    // AWS leaves an item alone if its expiry is over five years past.
    const expired = "#ttl BETWEEN :oldest AND :now";
    const terms = {
      ExpressionAttributeNames: { "#ttl": ttl },
      ExpressionAttributeValues: {
        ":oldest": { N: `${now - 5 * 365 * DAY_SECONDS}` },
        ":now": { N: `${now}` },
      },
    };
    const remove = async (item: Record<string, AttributeValue>) => {
      const Key = Object.fromEntries(
        Object.entries(item).filter(([name]) => table.keyNames.includes(name)),
      );
      if (table.streamArn) notes.set(noteKey(table, item), { expiry: item[ttl]?.N, at: now });
      try {
        await client.deleteItem({ TableName, Key, ConditionExpression: expired, ...terms });
      } catch (error) {
        if (!(error instanceof Error && error.name === "ConditionalCheckFailedException"))
          throw error;
        notes.delete(noteKey(table, item));
      }
    };
    const pages = paginateScan({ client }, { TableName, FilterExpression: expired, ...terms });
    for await (const { Items = [] } of pages) {
      for (const item of Items) {
        const removal = remove(item);
        deleting = removal.catch(() => {});
        await removal;
      }
    }
  }

  async function sweep(): Promise<void> {
    const now = Math.floor(Date.now() / 1000);
    for (const table of tables) if (table.ttl) await sweepTable(table, table.ttl, now);
    // A stream keeps its records for a day.
    for (const [key, { at }] of notes.entries()) if (at < now - DAY_SECONDS) notes.delete(key);
  }

  // One at a time: a second sweep would lose the race for an item and withdraw the first one's note.
  let sweeping = Promise.resolve();
  return {
    sweep() {
      sweeping = sweeping.then(sweep, sweep);
      return sweeping;
    },
    async identify(table, record) {
      if (record.eventName !== "REMOVE" || !table.ttl) return record;
      await deleting;
      const { Keys, OldImage } = record.dynamodb ?? {};
      const note = notes.get(noteKey(table, Keys));
      if (!note || (OldImage && OldImage[table.ttl]?.N !== note.expiry)) return record;
      return {
        ...record,
        userIdentity: { type: "Service", principalId: "dynamodb.amazonaws.com" },
      };
    },
  };
}

/** The SDK gives binary values as bytes, and a stream gives them in base64. */
const scalar = ({ S, N, B }: Item[string] = {}) =>
  S ?? N ?? (B instanceof Uint8Array ? Buffer.from(B).toString("base64") : B);
