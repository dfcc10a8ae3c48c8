import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { databasePath, openWriter } from "../packages/shared/src/database.ts";
import { formatOf, migrate } from "../packages/shared/src/migrations.ts";
import { connect } from "../packages/shared/src/sqlite.ts";
import { launch, ROOT, startBuiltStats } from "./support/built.ts";
import { command, query, rig, scratch } from "./support/rig.ts";

// The fixture is a backup taken right after a kill -9. It has a paired owner, a command that was running, an open
// confirmation, a reply that was not sent, and a Run again button.
test("a database of format 2 opens whole, and what it left unfinished is carried on", async () => {
  const bot = await rig(command("fail", "echo mended $1", 'parameters = [{ name = "what" }]'), {
    start: false,
    env: { TELEGRAM_OWNER_ID: "" },
  });
  mkdirSync(bot.dataDir);
  copyFileSync(join(ROOT, "packages/shared/fixtures/format-2.db"), databasePath(bot.dataDir));
  await bot.start();
  await bot.idle();
  expect(bot.outcomes()).toEqual([
    "/hello invalid denied",
    "/start run",
    "/hello run",
    "/fail failed exit",
    "/nope invalid unknown",
    "/sure skipped expired",
    "/slow failed interrupted",
    "/hello run",
  ]);
  expect(bot.texts()).toEqual([
    "Hello Still Unsent",
    expect.stringContaining("/slow was interrupted"),
    expect.stringContaining("Expired"),
  ]);

  const [{ token }] = query(bot, "SELECT token FROM retries WHERE run = 4");
  bot.world.tap(bot.last(), `r:4:${token}`);
  await bot.idle();
  expect(bot.last().text).toBe("mended disk");

  const stats = await startBuiltStats(bot.env);
  expect(await stats.get("/api/v1/history/3")).toMatchObject({
    args: "José Петров",
    output: "Hello José Петров",
    historyid: 5002,
  });
  expect((await stats.get("/api/v1/stats")).by_status).toEqual({
    run: 4,
    failed: 2,
    invalid: 2,
    skipped: 1,
    running: 0,
  });
});

// A backup of a bot at work, with schedules, a heartbeat, an alert, a client's run, a command that was running and an
// open confirmation. None of its changes is folded into the summaries yet.
test("a database of format 3 opens whole", async () => {
  const config = '[[schedule]]\nrun = "/hello"\ncron = "@yearly"\n';
  const bot = await rig(config + command("hello", "echo hello"), { start: false });
  mkdirSync(bot.dataDir);
  copyFileSync(join(ROOT, "packages/shared/fixtures/format-3.db"), databasePath(bot.dataDir));
  const stats = await startBuiltStats(bot.env);
  const items = async (route) => (await stats.get(`/api/v1/${route}`)).items;
  expect(await items("schedules")).toMatchObject([{ run: "/fail", last: { exit_code: 3 } }, { run: "/hello" }]);
  expect(await items("heartbeats")).toMatchObject([{ name: "nas", last_heard: "2026-12-21T10:31:14.725Z" }]);
  expect(await items("alerts")).toMatchObject([{ name: "nas", message: "Диск is full" }]);
  expect(await items("history?status=running")).toMatchObject([{ waiting_for: "confirmation" }, { waiting_for: null }]);

  await bot.start();
  await bot.idle();
  expect(bot.outcomes().slice(0, 4)).toEqual([
    "/fail failed exit",
    "/hello run",
    "/slow failed interrupted",
    "/sure skipped expired",
  ]);
  expect(await items("users")).toContainEqual(expect.objectContaining({ username: "agent", total: 1 }));
});

/** A row every two hours for `days`, in a file as format 2 made it. No row is near a window's edge. */
function oldDatabase(path, days) {
  const sqlite = connect(path);
  sqlite.exec("PRAGMA page_size = 2048; PRAGMA journal_mode = WAL");
  migrate(sqlite, 2);
  sqlite.exec(`WITH RECURSIVE n(i) AS (SELECT ${days * 12} UNION ALL SELECT i - 1 FROM n WHERE i > 1)
    INSERT INTO history (command, userid, status, duration_ms, tstamp)
    SELECT '/c' || (i % 7), i % 3, i % 4, i * 7 % 900, datetime('now', -(i * 120 - 90) || ' minutes') FROM n;
    INSERT INTO outputs SELECT id, hex(zeroblob(1000)) FROM history`);
  sqlite.close();
}

function look(path) {
  const sqlite = connect(path);
  const value = (statement) => sqlite.prepare(statement).pluck().get();
  const found = [formatOf(sqlite), value("SELECT count(*) FROM history"), value("PRAGMA integrity_check")];
  sqlite.close();
  return found;
}

test("stats serves format 2 until the bot migrates, no figure changes, and pruning then shrinks the file", async () => {
  const bot = await rig('[config]\nkeep_output = "1d"\n', { start: false });
  const path = databasePath(bot.dataDir);
  mkdirSync(bot.dataDir);
  oldDatabase(path, 200);
  const size = statSync(path).size;
  const stats = await startBuiltStats(bot.env);
  const routes = ["stats", "commands", "users"].flatMap((route) =>
    ["1h", "24h", "7d", "30d", "all"].map((window) => `${route}?window=${window}`),
  );
  const figures = async () => {
    const answers = await Promise.all(
      [...routes, "history", "alerts", "schedules"].map((route) => stats.get(`/api/v1/${route}`)),
    );
    // The steps move with the clock.
    const used = (points) => points?.filter(({ start, ...counts }) => Object.values(counts).some(Boolean));
    return answers.map(({ series, ...rest }) => ({ ...rest, series: used(series) }));
  };
  const status = async () => (await stats.get("/api/v1/bots")).items[0].status;
  const before = await figures();
  expect([await status(), before[4].total, before.filter(({ error }) => error)]).toEqual(["older_format", 2400, []]);

  await bot.start();
  await expect.poll(() => statSync(path).size).toBeLessThan(size / 5);
  await expect.poll(status).toBe("ok");
  expect(await figures()).toEqual(before);
  const [{ days }] = query(bot, "SELECT (unixepoch() - min(bucket)) / 86400 AS days FROM summaries WHERE span = 3600");
  expect(days).toBe(32);
  expect(look(join(bot.dataDir, "telerun-format-2.db"))).toEqual([2, 2400, "ok"]);
});

test("a kill before any step of the copy loses nothing, and leaves nothing behind", async () => {
  const [dir, model] = [scratch(), join(scratch(), "model.db")];
  oldDatabase(model, 1);
  const script = join(dir, "killed.mjs");
  writeFileSync(
    script,
    `import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    let steps = Number(process.argv[4]);
    for (const name of ["renameSync", "linkSync"]) {
      const real = fs[name];
      fs[name] = (...args) => (steps-- === 0 ? process.kill(process.pid, "SIGKILL") : real(...args));
    }
    syncBuiltinESMExports();
    (await import(${JSON.stringify(join(ROOT, "packages/shared/src/before-migration.ts"))})).copyBeforeMigration(process.argv[2], process.argv[3], 2);`,
  );
  for (const step of [0, 1, 2, 3]) {
    const dataDir = scratch();
    copyFileSync(model, databasePath(dataDir));
    const killed = launch([
      process.execPath,
      script,
      databasePath(dataDir),
      join(dataDir, "telerun-format-2.db"),
      String(step),
    ]);
    await killed.exited;
    expect([killed.child.signalCode, look(databasePath(dataDir))]).toEqual(["SIGKILL", [2, 12, "ok"]]);
    const sqlite = openWriter(dataDir).$client;
    expect(["auto_vacuum", "page_size"].map((name) => sqlite.pragma(name, { simple: true }))).toEqual([2, 1024]);
    sqlite.close();
    expect(readdirSync(dataDir).sort()).toEqual(["telerun-format-2.db", "telerun.db"]);
    expect(look(join(dataDir, "telerun-format-2.db"))).toEqual([2, 12, "ok"]);
  }
});

test("a database that is a link to another disk stays there", () => {
  const [dataDir, elsewhere] = [scratch(), join(scratch(), "elsewhere.db")];
  oldDatabase(elsewhere, 1);
  symlinkSync(elsewhere, databasePath(dataDir));
  openWriter(dataDir).$client.close();
  expect([lstatSync(databasePath(dataDir)).isSymbolicLink(), look(elsewhere)[0] > 2]).toEqual([true, true]);
  expect(existsSync(join(dataDir, "telerun-format-2.db"))).toBe(true);
});
