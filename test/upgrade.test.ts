import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { databasePath } from "../packages/shared/src/database.ts";
import { ROOT, startBuiltStats } from "./support/built.ts";
import { command, query, rig } from "./support/rig.ts";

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
