import type { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import type { KMSClient } from "@aws-sdk/client-kms";
import type { S3Client } from "@aws-sdk/client-s3";
import type { AnyTable, Row, Write } from "./types.ts";

export interface DatabaseOptions {
  client: DynamoDBClient;
  /** Called on each use, so a function needs links only to the tables that it touches. */
  tableName(name: string): string;
  /** For `encrypted` attributes. */
  encryption?: { client(): Promise<KMSClient>; keyId(): string };
  /** For `file` attributes. */
  files?: {
    client(): Promise<S3Client>;
    bucket(): string;
    /** Hears of objects that could not be deleted after their item let go of them. */
    onOrphan?(objectKey: string, error: unknown): unknown;
  };
  /** For conflicts, throttles and unfinished batches. The defaults are 8 tries and 20 ms. */
  retry?: { attempts?: number; baseMs?: number };
  hooks?: {
    /** May return another write to send instead, or throw to send nothing. */
    beforeWrite?(write: Write): Write | undefined;
    afterWrite?(write: Write): unknown;
    beforeRead?(table: AnyTable): void;
    afterRead?(table: AnyTable, item: Row): void;
  };
}
