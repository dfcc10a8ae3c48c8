import { accessSync, closeSync, constants, existsSync, mkdirSync, openSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Database from "better-sqlite3";
import { type BetterSQLite3Database, drizzle } from "drizzle-orm/better-sqlite3";
import { codeOf, messageOf, permissionError, UserError } from "./errors.ts";

export type Db = BetterSQLite3Database & { $client: Database.Database };

// The same relative place in the source tree and in the bundle.
const MIGRATIONS = join(import.meta.dirname, "../migrations");

let migrationFiles: string[] | undefined;

export function databasePath(dataDir: string): string {
  return join(dataDir, "telerun.db");
}

/** `PRAGMA user_version` counts how many of these a database has had. */
function migrations(): string[] {
  migrationFiles ??= readdirSync(MIGRATIONS)
    .filter((name) => name.endsWith(".sql"))
    .sort();
  return migrationFiles;
}

/** Creates a file that only this user can read. SQLite gives -wal and -shm the same mode. */
function createPrivateFile(dataDir: string, path: string): void {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    accessSync(dataDir, constants.W_OK);
    // Closing any descriptor of a file drops this process's locks on it, so an existing one is not opened.
    if (existsSync(path)) accessSync(path, constants.R_OK | constants.W_OK);
    else closeSync(openSync(path, "a", 0o600));
  } catch (error) {
    if (codeOf(error) === "EACCES") throw permissionError("write", dataDir);
    throw new UserError(`Cannot use ${dataDir} as the data folder: ${messageOf(error)}. Choose another with --data.`);
  }
}

/** Opens the database for the bot, its only writer, and migrates it. */
export function openWriter(dataDir: string): Db {
  const path = databasePath(dataDir);
  createPrivateFile(dataDir, path);
  // A read-only look comes first: even closing a writer would checkpoint a database that we must leave untouched.
  const look = open(path, { readonly: true }, () => {});
  look.sqlite.close();
  const { sqlite } = open(path, {}, (opened) => {
    // A command changes one row in each of many pages, so half the usual page is about half the wear on an SD card.
    opened.pragma("page_size = 2048");
    opened.pragma("journal_mode = WAL");
    opened.pragma("synchronous = FULL");
    // Savepoints and triggers keep a journal of their own, which would otherwise spill into a file.
    opened.pragma("temp_store = MEMORY");
    for (const [index, name] of migrations().entries()) {
      if (index < look.version) continue;
      opened.transaction(() => {
        opened.exec(readFileSync(join(MIGRATIONS, name), "utf8"));
        opened.pragma(`user_version = ${index + 1}`);
      })();
    }
  });
  return drizzle(sqlite);
}

/** Opens the database read-only, or gives undefined while the bot has yet to create or migrate it. */
export function openReader(dataDir: string): Db | undefined {
  const path = databasePath(dataDir);
  if (!isThere(path)) return undefined;
  const { sqlite, version } = open(path, { readonly: true }, () => {});
  if (version === migrations().length) return drizzle(sqlite);
  sqlite.close();
  return undefined;
}

/** False once a newer bot has migrated the database under an open reader. */
export function isCurrent(db: Db): boolean {
  return db.$client.pragma("user_version", { simple: true }) === migrations().length;
}

/** One consistent snapshot of a database of any format, taken while the bot writes. `target` is an empty file. */
export function copyDatabase(dataDir: string, target: string): void {
  const path = databasePath(dataDir);
  if (!isThere(path)) throw new UserError(`There is no database at ${path}. Name the bot's data folder with --data.`);
  open(path, { readonly: true }, (sqlite) => sqlite.prepare("VACUUM INTO ?").run(target)).sqlite.close();
}

/** Takes a lock that the system drops with the process, even after kill -9. Undefined if another holds it. */
export function lockFile(dataDir: string, path: string): (() => void) | undefined {
  createPrivateFile(dataDir, path);
  const sqlite = new Database(path, { timeout: 0 });
  try {
    sqlite.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return () => void sqlite.close();
  } catch (error) {
    sqlite.close();
    if (codeOf(error) === "SQLITE_BUSY") return undefined;
    throw explainDatabaseError(path, error);
  }
}

function isThere(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch (error) {
    if (codeOf(error) === "EACCES") throw permissionError("read", dirname(path));
    return false;
  }
}

/** A database with no rows, for a reader to answer from until the real one exists. */
export function openEmpty(): Db {
  const sqlite = new Database(":memory:");
  for (const name of migrations()) sqlite.exec(readFileSync(join(MIGRATIONS, name), "utf8"));
  return drizzle(sqlite);
}

function open(
  path: string,
  options: Database.Options,
  prepare: (sqlite: Database.Database) => void,
): { sqlite: Database.Database; version: number } {
  let sqlite: Database.Database | undefined;
  try {
    sqlite = new Database(path, options);
    // In KB. The default of 16 MB would only repeat what the system has cached.
    sqlite.pragma("cache_size = -1000");
    const version = sqlite.pragma("user_version", { simple: true }) as number;
    if (version > migrations().length) {
      throw new UserError(
        `${path} was written by a newer telerun (format ${version}; this one reads up to ${migrations().length}). ` +
          "It was left untouched. Update telerun, or restore a backup from before the update.",
      );
    }
    // Reads the schema, so that damage to it shows here.
    sqlite.prepare("SELECT count(*) FROM sqlite_schema").get();
    prepare(sqlite);
    return { sqlite, version };
  } catch (error) {
    sqlite?.close();
    throw explainDatabaseError(path, error);
  }
}

export function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error));
}

export function explainDatabaseError(path: string, error: unknown): unknown {
  if (isDamage(error)) {
    return new UserError(
      `${path} is damaged (${messageOf(error)}). It was left as it is. Restore a backup, salvage it with ` +
        "sqlite3's .recover, or move it and its -wal and -shm files away to start a new history.",
    );
  }
  if (!codeOf(error).startsWith("SQLITE_")) return error;
  return new UserError(`Cannot use ${path}: ${messageOf(error)}. Check the folder's free space and permissions.`);
}
