import { statSync } from "node:fs";
import { type Db, databasePath, isCurrent, openEmpty, openReader } from "@telerun/shared/database";
import { type Health, readHealth } from "@telerun/shared/health";

/** The data folder, read-only. The database may appear, be migrated or be replaced by a backup at any time. */
export class Source {
  readonly #dataDir: string;
  #real: { db: Db; inode: number | undefined } | undefined;
  #empty: Db | undefined;

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
  }

  get db(): Db {
    if (this.#real && (this.#real.inode !== this.#inode() || !isCurrent(this.#real.db))) this.close();
    const db = this.#real?.db ?? openReader(this.#dataDir);
    if (db) this.#real ??= { db, inode: this.#inode() };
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

  #inode(): number | undefined {
    return statSync(databasePath(this.#dataDir), { throwIfNoEntry: false })?.ino;
  }
}
