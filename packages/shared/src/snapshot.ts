// Consistent copies of a database, for a backup and before a migration.
import { closeSync, fsyncSync, openSync, renameSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { codeOf, messageOf, permissionError, UserError } from "./errors.ts";
import { isDamage, type Sqlite } from "./sqlite.ts";

export function freeBytes(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

export function megabytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toFixed(1)).toLocaleString("en")} MB`;
}

/** Makes a file's content, or a folder's names, survive a power cut. */
export function syncPath(path: string): void {
  const fd = openSync(path, "r");
  try {
    fsyncSync(fd);
  } catch (error) {
    // Some network file systems cannot sync a folder.
    if (codeOf(error) !== "EINVAL") throw error;
  } finally {
    closeSync(fd);
  }
}

/** Writes a private copy, also while the bot writes. `target` appears whole or not at all. */
export function writeSnapshot(sqlite: Sqlite, target: string): void {
  const folder = dirname(target);
  const partial = `${target}.${process.pid}.partial`;
  const pragma = (name: string): number => sqlite.pragma(name, { simple: true }) as number;
  const size = (pragma("page_count") - pragma("freelist_count")) * pragma("page_size");
  const tooFull = (): UserError =>
    new UserError(
      `${folder} has ${megabytes(freeBytes(folder))} free, too little for a copy of the database (${megabytes(size)}). ` +
        "Free some space there.",
    );
  try {
    // Asked first, since to find out by filling the disk would hurt all else that runs.
    if (freeBytes(folder) < size) throw tooFull();
    writeFileSync(partial, "", { mode: 0o600 });
    sqlite.prepare("VACUUM INTO ?").run(partial);
    syncPath(partial);
    renameSync(partial, target);
    syncPath(folder);
  } catch (error) {
    if (codeOf(error) === "EACCES") throw permissionError("write", folder);
    for (const path of [partial, `${partial}-journal`]) {
      if (!/^(EROFS|ENOTDIR)$/.test(codeOf(error))) rmSync(path, { force: true });
    }
    if (error instanceof UserError || isDamage(error)) throw error;
    if (/^(SQLITE_FULL|ENOSPC)$/.test(codeOf(error))) throw tooFull();
    if (codeOf(error) === "ENOENT") throw new UserError(`There is no folder ${folder}. Make it, or choose another.`);
    throw new UserError(`Cannot write in ${folder}: ${messageOf(error)}`);
  }
}
