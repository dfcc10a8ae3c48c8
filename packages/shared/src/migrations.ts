// A database's format is how many of the migrations it has had, which `PRAGMA user_version` counts.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Database } from "better-sqlite3";

// The same relative place in the source tree and in the bundle.
const FOLDER = join(import.meta.dirname, "../migrations");

let files: string[] | undefined;

function migrations(): string[] {
  files ??= readdirSync(FOLDER)
    .filter((name) => name.endsWith(".sql"))
    .sort();
  return files;
}

export function latestFormat(): number {
  return migrations().length;
}

export function formatOf(sqlite: Database): number {
  return sqlite.pragma("user_version", { simple: true }) as number;
}

/** All the way or not at all, so that after a failure the release from before still opens it. */
export function migrate(sqlite: Database, format: number = latestFormat()): void {
  const pending = migrations().slice(formatOf(sqlite), format);
  if (pending.length === 0) return;
  sqlite.transaction(() => {
    for (const name of pending) sqlite.exec(readFileSync(join(FOLDER, name), "utf8"));
    sqlite.pragma(`user_version = ${format}`);
  })();
}
