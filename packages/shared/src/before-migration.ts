// The copy to roll back to. A kill at any point leaves a whole database in its place, and the next start begins again.
import { chmodSync, linkSync, lstatSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UserError } from "./errors.ts";
import { latestFormat } from "./migrations.ts";
import { freeBytes, syncPath, writeSnapshot } from "./snapshot.ts";
import { chooseLayout, connect, connectReadOnly, pragmaNumber, type Sqlite } from "./sqlite.ts";

/** What a start that was killed has left must not take the room that this one needs. */
function makeRoom(sqlite: Sqlite, copy: string): void {
  const folder = dirname(copy);
  for (const name of readdirSync(folder)) {
    if (name.startsWith(`${basename(copy)}.`) && /\.partial(-journal)?$/.test(name)) rmSync(join(folder, name));
  }
  const earlier = statSync(copy, { throwIfNoEntry: false })?.size ?? 0;
  const pages = pragmaNumber(sqlite, "page_count") - pragmaNumber(sqlite, "freelist_count");
  const lacking = 1.01 * pages * pragmaNumber(sqlite, "page_size") - freeBytes(folder);
  if (lacking > 0 && lacking <= earlier && sqlite.pragma("quick_check(1)", { simple: true }) === "ok") rmSync(copy);
}

/** False if a reader is in the way. */
function emptyWal(path: string): boolean {
  const sqlite = connect(path, { timeout: 2000 });
  try {
    return sqlite.pragma("wal_checkpoint(TRUNCATE)", { simple: true }) === 0;
  } finally {
    sqlite.close();
  }
}

/** Exchanges two files that hold the same rows. It does nothing where the database is a link or a mount of its own. */
function changePlaces(path: string, copy: string): void {
  const original = lstatSync(path);
  if (!original.isFile() || original.nlink > 1 || !emptyWal(path)) return;
  const aside = `${copy}.original.partial`;
  try {
    chmodSync(copy, original.mode);
    linkSync(path, aside);
  } catch {
    return;
  }
  for (const suffix of ["-wal", "-shm"]) rmSync(path + suffix, { force: true });
  syncPath(dirname(path));
  renameSync(copy, path);
  renameSync(aside, copy);
  syncPath(dirname(path));
}

/**
 * A file from format 2 cannot shrink until it has been written anew, which is what taking the copy does. So the copy
 * goes on as the database and the original is kept, and that takes no more time or room than the copy alone.
 */
export function copyBeforeMigration(path: string, copy: string, format: number): void {
  const sqlite = connectReadOnly(path);
  let shouldSwap = false;
  try {
    makeRoom(sqlite, copy);
    const canShrink = pragmaNumber(sqlite, "auto_vacuum") !== 0;
    if (!canShrink) chooseLayout(sqlite);
    const version = pragmaNumber(sqlite, "data_version");
    writeSnapshot(sqlite, copy);
    // What a sqlite3 shell has written meanwhile is in the original alone.
    shouldSwap = !canShrink && pragmaNumber(sqlite, "data_version") === version;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      `This telerun must migrate the database from format ${format} to ${latestFormat()}, and first takes a copy to ` +
        `roll back to. That failed, so nothing was changed. ${error.message}`,
    );
  } finally {
    sqlite.close();
  }
  if (shouldSwap) changePlaces(path, copy);
}
