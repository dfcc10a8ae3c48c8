import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../test/support/rig.ts";
import { databasePath, openReader, openWriter } from "./database.ts";

test("a new database is private, in WAL mode, fully synced, and names its statuses", () => {
  const dir = scratch();
  expect(openReader(dir)).toBeUndefined();
  const sqlite = openWriter(dir).$client;
  expect([sqlite.pragma("journal_mode", { simple: true }), sqlite.pragma("synchronous", { simple: true })]).toEqual([
    "wal",
    2,
  ]);
  expect(sqlite.prepare("SELECT name FROM statuses ORDER BY id").pluck().all()).toEqual([
    "run",
    "failed",
    "invalid",
    "skipped",
    "running",
  ]);
  for (const suffix of ["", "-wal", "-shm"]) expect(statSync(databasePath(dir) + suffix).mode & 0o777).toBe(0o600);
  expect(() => openReader(dir).$client.exec("DELETE FROM history")).toThrow(/readonly/);
});

test("a database from a newer release is refused and left untouched", () => {
  const dir = scratch();
  const sqlite = openWriter(dir).$client;
  sqlite.pragma("user_version = 99");
  sqlite.close();
  const before = readFileSync(databasePath(dir));
  expect(() => openWriter(dir)).toThrow(/newer telerun \(format 99/);
  expect(() => openReader(dir)).toThrow(/newer telerun/);
  expect(readFileSync(databasePath(dir)).equals(before)).toBe(true);
});

test.each([0, 100])("a database damaged from byte %i on is explained and never replaced", (offset) => {
  const dir = scratch();
  openWriter(dir).$client.close();
  const damaged = readFileSync(databasePath(dir)).fill("junk", offset);
  writeFileSync(databasePath(dir), damaged);
  expect(() => openWriter(dir)).toThrow(/telerun\.db is damaged.*Restore a backup/);
  expect(readFileSync(databasePath(dir)).equals(damaged)).toBe(true);
});

test.each([2, 3])("the migrations that the fixture of format %i was made with have not been edited", (format) => {
  const schema = (sqlite) => sqlite.prepare("SELECT name, sql FROM sqlite_schema ORDER BY name").all();
  const dir = scratch();
  copyFileSync(join(import.meta.dirname, `../fixtures/format-${format}.db`), databasePath(dir));
  expect(schema(openWriter(dir).$client)).toEqual(schema(openWriter(scratch()).$client));
});
