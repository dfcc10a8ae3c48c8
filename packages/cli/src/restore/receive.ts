// Copies a backup into the data folder, and judges the copy. Errors here end the sentence "Cannot restore FILE: ".
import { createReadStream, existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { codeOf, messageOf, UserError } from "@telerun/shared/errors";
import { formatOf, latestFormat, migrate } from "@telerun/shared/migrations";
import { connect, isDamage, type Sqlite, tablesOf } from "@telerun/shared/sqlite";
import { realTarget } from "../real-target.ts";

const MAGIC = "SQLite format 3\0";
const HEADER_BYTES = 100;

function checkMagic(start: Buffer): void {
  if (start.toString("latin1", 0, 2) === "\x1f\x8b") throw new UserError("it is compressed. Unpack it with gunzip.");
  if (!MAGIC.startsWith(start.toString("latin1", 0, MAGIC.length)))
    throw new UserError('it is not a SQLite database. Give a file that "telerun backup" wrote.');
}

/** The header's page count holds only while its two change counters agree. */
function declaredSize(header: Buffer): number {
  const pageSize = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  return header.readUInt32BE(24) === header.readUInt32BE(92) ? pageSize * header.readUInt32BE(28) : 0;
}

/** `-` is standard input. A database that was copied by hand, or set aside by a restore, comes with its WAL. */
export async function receive(file: string, target: string): Promise<void> {
  let header = Buffer.alloc(0);
  let size = 0;
  async function* checked(): AsyncGenerator<Buffer> {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      if (size < HEADER_BYTES) header = Buffer.concat([header, chunk]);
      if (size < HEADER_BYTES) checkMagic(header);
      size += chunk.length;
      yield chunk;
    }
  }
  const wal = `${realTarget(file)}-wal`;
  const hasWal = file !== "-" && existsSync(wal);
  try {
    await writeFile(target, checked(), { mode: 0o600 });
    if (hasWal) await writeFile(`${target}-wal`, createReadStream(wal), { mode: 0o600 });
  } catch (error) {
    if (error instanceof UserError) throw error;
    const causes: Record<string, string> = {
      ENOENT: 'there is no such file. From outside a container, pass it in: "restore - < FILE".',
      EISDIR: "it is a folder. Name one backup in it.",
      EACCES: 'this user may not read it. Pass it in from one who may: "restore - < FILE".',
      ENOSPC: "the data folder has no room for it beside the old database. Free some space there.",
    };
    throw new UserError(causes[codeOf(error)] ?? `${messageOf(error)}.`);
  }
  if (size === 0) throw new UserError("it is empty, as a backup that failed would be. Choose another.");
  if (size < HEADER_BYTES || (!hasWal && size < declaredSize(header)))
    throw new UserError(`it is cut short, after ${size} bytes. Copy it again, or choose another.`);
}

function checkFormat(sqlite: Sqlite): void {
  const [format, tables] = [formatOf(sqlite), tablesOf(sqlite)];
  if (format > latestFormat() && tables.includes("history") && tables.includes("statuses")) {
    throw new UserError(
      `a newer telerun wrote it (format ${format}; this one reads up to ${latestFormat()}). ` +
        "Update telerun, or choose an older backup.",
    );
  }
  const model = connect(":memory:");
  migrate(model, Math.min(Math.max(format, 1), latestFormat()));
  const isOurs = format > 0 && tablesOf(model).every((table) => tables.includes(table));
  model.close();
  if (!isOurs) throw new UserError('it is a database of another program. Give a file that "telerun backup" wrote.');
}

/** Opens the copy as it is: an older format is not migrated, since it may be meant for an older telerun. */
export function openVerified(path: string): Sqlite {
  const damaged = (how: string): UserError => new UserError(`it is damaged (${how}). Choose another backup.`);
  let sqlite: Sqlite | undefined;
  try {
    sqlite = connect(path);
    checkFormat(sqlite);
    const verdict = String(sqlite.pragma("integrity_check(1)", { simple: true }));
    if (verdict !== "ok") throw damaged(verdict.split("\n").at(-1) ?? "");
    return sqlite;
  } catch (error) {
    sqlite?.close();
    throw isDamage(error) ? damaged(messageOf(error)) : error;
  }
}
