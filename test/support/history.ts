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
