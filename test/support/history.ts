import { toTstamp } from "../../packages/shared/src/time.ts";

/** Inserts a row with plain SQL, as a user might. */
export function insertRow(sqlite, { output, ...given }) {
  const row = { command: "/a", userid: 1, status: 0, tstamp: toTstamp(Date.now()), ...given };
  const columns = Object.keys(row);
  const id = sqlite
    .prepare(`INSERT INTO history (${columns}) VALUES (${columns.map((name) => `@${name}`)})`)
    .run(row).lastInsertRowid;
  if (output) sqlite.prepare("INSERT INTO outputs VALUES (?, ?)").run(id, output);
  return id;
}

export function insertInto(sqlite, table, ...rows) {
  for (const row of rows) {
    const columns = Object.keys(row);
    sqlite.prepare(`INSERT INTO ${table} (${columns}) VALUES (${columns.map((name) => `@${name}`)})`).run(row);
  }
}

/** The stored form of the time this many minutes ago. */
export const ago = (minutes) => toTstamp(Date.now() - minutes * 60_000);

/** Inserts an attempt that has not ended, as the bot leaves it. */
export function insertUnfinished(sqlite, waiting_for, row) {
  const id = insertRow(sqlite, { status: 4, ...row });
  insertInto(sqlite, "unfinished", { id, phase: waiting_for ? "asking" : "started", attempt: "{}", waiting_for });
}
