// Opens SQLite files of any format, and words their errors.
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import Database from "better-sqlite3";
import { codeOf, messageOf, UserError } from "./errors.ts";

export type Sqlite = Database.Database;

export function connect(path: string, options?: Database.Options): Sqlite {
  // better-sqlite3 reads this once, as it loads. `connectReadOnly` needs it.
  process.env.SQLITE_USE_URI = "1";
  const sqlite = new Database(path, options);
  try {
    // In KB. The default of 16 MB would only repeat what the system has cached.
    sqlite.pragma("cache_size = -1000");
    // Reads the schema, so that damage to it shows here.
    sqlite.prepare("SELECT count(*) FROM sqlite_schema").get();
    return sqlite;
  } catch (error) {
    sqlite.close();
    throw error;
  }
}

/**
 * After a clean stop there is no WAL, and in a read-only folder a reader cannot make one. The file is then all there
 * is, and is read as immutable. Such a connection sees no later change: see `isImmutable`.
 */
export function connectReadOnly(path: string, lockWaitMs = 5000): Sqlite {
  try {
    return connect(path, { readonly: true, timeout: lockWaitMs });
  } catch (error) {
    if (!/^SQLITE_(CANTOPEN|READONLY)/.test(codeOf(error)) || existsSync(`${path}-wal`)) throw error;
    return connect(`${pathToFileURL(path)}?immutable=1`, { readonly: true });
  }
}

/** What can be chosen only for a file that is still empty, or for the copy that `VACUUM INTO` writes. */
export function chooseLayout(sqlite: Sqlite): void {
  // A command changes one row in each of many pages, so a quarter of the usual page spares an SD card most of its wear.
  sqlite.pragma("page_size = 1024");
  // Lets pruning give space back.
  sqlite.pragma("auto_vacuum = INCREMENTAL");
}

export function isImmutable(sqlite: Sqlite): boolean {
  return sqlite.name.endsWith("?immutable=1");
}

export function tablesOf(sqlite: Sqlite): string[] {
  return sqlite.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all() as string[];
}

export function pragmaNumber(sqlite: Sqlite, name: string): number {
  return sqlite.pragma(name, { simple: true }) as number;
}

/** An error of the database's own, with a word for programs beside the message for people. */
export function databaseError(code: "damaged" | "newer_format", message: string): UserError {
  return Object.assign(new UserError(message), { code });
}

export function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error));
}

export function explainDatabaseError(path: string, error: unknown): unknown {
  if (isDamage(error)) {
    return databaseError(
      "damaged",
      `${path} is damaged (${messageOf(error)}). It was left as it is. Restore a backup with "telerun restore FILE", ` +
        "salvage it with sqlite3's .recover, or move it and its -wal and -shm files away to start a new history.",
    );
  }
  if (!codeOf(error).startsWith("SQLITE_")) return error;
  const fix = codeOf(error).startsWith("SQLITE_BUSY")
    ? "Another program holds it. Close that, or let it finish."
    : "Check the folder's free space and permissions.";
  return new UserError(`Cannot use ${path}: ${messageOf(error)}. ${fix}`);
}
