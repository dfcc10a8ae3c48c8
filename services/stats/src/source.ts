import { existsSync, statSync } from "node:fs";
import { type Db, databasePath, isCurrent, openEmpty, openReader } from "@telerun/shared/database";
import { type Health, readHealth } from "@telerun/shared/health";
import { isImmutable } from "@telerun/shared/sqlite";

interface Files {
  ino: number | undefined;
  mtimeMs: number | undefined;
  hasWal: boolean;
}

function isOutdated(db: Db, then: Files, now: Files): boolean {
  // An immutable connection does not notice that a bot has come, or has come and gone.
  if (isImmutable(db.$client) && (now.hasWal || now.mtimeMs !== then.mtimeMs)) return true;
  return now.ino !== then.ino || !isCurrent(db);
}

/** The data folder, read-only. The database may appear, be migrated or be replaced by a backup at any time. */
export class Source {
  readonly #dataDir: string;
  #real: { db: Db; files: Files } | undefined;
  #empty: Db | undefined;

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
  }

  get db(): Db {
    // Looked at before opening: a change in between then causes one more opening, and is not missed.
    const files = this.#files();
    if (this.#real && isOutdated(this.#real.db, this.#real.files, files)) this.close();
    const db = this.#real?.db ?? openReader(this.#dataDir);
    if (db) this.#real ??= { db, files };
    else this.#empty ??= openEmpty();
    return db ?? (this.#empty as Db);
  }

  /** One short transaction, so that an answer's figures agree with one another. */
  read<T>(work: (db: Db) => T): T {
    const { db } = this;
    return db.$client.transaction(() => work(db))();
  }

  health(): Health {
    return readHealth(this.#dataDir);
  }

  close(): void {
    this.#real?.db.$client.close();
    this.#real = undefined;
  }

  #files(): Files {
    const path = databasePath(this.#dataDir);
    const { ino, mtimeMs } = statSync(path, { throwIfNoEntry: false }) ?? {};
    return { ino, mtimeMs, hasWal: existsSync(`${path}-wal`) };
  }
}
