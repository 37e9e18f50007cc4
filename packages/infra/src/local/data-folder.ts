import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { DatabaseSync } from "node:sqlite";

/** Values by key, which outlive the process. They are listed in the order they were first set. */
export interface Shelf<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  delete(key: string): void;
  entries(): [string, Value][];
}

export interface DataFolder {
  path: string;
  /** Sets this stack's tables apart from others on the same DynamoDB. */
  id: string;
  shelf<Value>(name: string): Shelf<Value>;
  /** Writes `stack.json`, which exists only while the stack is ready. */
  announce(stack: object): void;
  withdraw(): void;
  close(): void;
}

const SQLITE_BUSY = 5;

/** Opens a stack's folder, which one stack can hold at a time. */
export function openDataFolder(folder: string): DataFolder {
  const path = resolve(folder);
  const isNew = !existsSync(path);
  mkdirSync(path, { recursive: true, mode: 0o700 });
  // It holds tokens and mail, whatever it is called.
  if (isNew) writeFileSync(join(path, ".gitignore"), "*\n");

  const db = new DatabaseSync(join(path, "stack.db"));
  try {
    // The system releases this lock however the process ends, so it is never stale.
    db.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
      BEGIN EXCLUSIVE;
      CREATE TABLE IF NOT EXISTS shelves (shelf, key, value, PRIMARY KEY (shelf, key));
      COMMIT`);
  } catch (error) {
    db.close();
    if (!(error instanceof Error && "errcode" in error && error.errcode === SQLITE_BUSY))
      throw error;
    throw new Error(`Another stack is using ${path}. Stop it, or pass another folder with --data.`);
  }

  // Not a tag store, whose statements outlive `close` and keep the lock.
  const get = db.prepare("SELECT value FROM shelves WHERE shelf = ? AND key = ?");
  const set = db.prepare(
    "INSERT INTO shelves VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET value = excluded.value",
  );
  const remove = db.prepare("DELETE FROM shelves WHERE shelf = ? AND key = ?");
  const list = db.prepare("SELECT key, value FROM shelves WHERE shelf = ? ORDER BY rowid");
  const shelf = <Value>(name: string): Shelf<Value> => ({
    get(key) {
      const row = get.get(name, key);
      return row && JSON.parse(String(row.value));
    },
    set: (key, value) => void set.run(name, key, JSON.stringify(value)),
    delete: (key) => void remove.run(name, key),
    entries: () => list.all(name).map((row) => [String(row.key), JSON.parse(String(row.value))]),
  });

  const id = shelf<string>("stack").get("id") ?? randomBytes(3).toString("hex");
  shelf("stack").set("id", id);

  const readyFile = join(path, "stack.json");
  const withdraw = () => rmSync(readyFile, { force: true });
  withdraw();
  return {
    path,
    id,
    shelf,
    announce(stack) {
      // Renamed into place, so that nobody reads half of it.
      writeFileSync(`${readyFile}.new`, `${JSON.stringify(stack, null, 2)}\n`, { mode: 0o600 });
      renameSync(`${readyFile}.new`, readyFile);
    },
    withdraw,
    close: () => db.close(),
  };
}
