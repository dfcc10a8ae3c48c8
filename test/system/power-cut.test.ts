import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { createDisk } from "../../bench/power-cut.ts";
import { openReader } from "../../packages/shared/src/database.ts";
import { STATUSES } from "../../packages/shared/src/outcome.ts";
import { startBuiltBot } from "../support/built.ts";
import { command, query, stage, until, waitFor } from "../support/rig.ts";

const on = (disk) => ({ dataDir: join(disk.dir, "data") });
const statuses = (disk) => query(on(disk), "SELECT status FROM history").map(({ status }) => STATUSES[status]);

/** Six commands that all start before any ends, so that no later start syncs an outcome along with itself. */
async function sixAnswered(disk) {
  const s = await stage(command("x", `${waitFor("go")}; echo done`));
  const start = (where) => startBuiltBot({ ...s.env, TELERUN_DATA: on(where).dataDir });
  const bot = await start(disk);
  for (let n = 0; n < 6; n++) s.world.say("/x");
  await until(() => statuses(disk).length === 6);
  s.touch("go");
  await until(() => s.texts().filter((text) => text === "done").length === 6);
  await until(() => query(on(disk), "SELECT 1 FROM outbox").length === 0);
  return { ...s, bot, start };
}

test("outcomes and sent replies survive a power cut, and an idle bot writes nothing", async () => {
  using disk = createDisk();
  const s = await sixAnswered(disk);
  // The promise is a second. Linux itself would take 30.
  await sleep(2000);
  using after = disk.afterPowerCut();
  const writes = disk.writes();
  await sleep(2000);
  expect([writes > 0, disk.writes()]).toEqual([true, writes]);
  await s.bot.stop("SIGKILL");

  const told = s.texts();
  const bot = await s.start(after);
  s.world.say("/x");
  await until(() => s.texts().length > told.length && statuses(after).at(6) === "run");
  expect([statuses(after), s.texts()]).toEqual([Array(7).fill("run"), [...told, "done"]]);
  await bot.stop();
});

test("so do those of a bot that stops at once, while stats has the database open", async () => {
  using disk = createDisk();
  const s = await sixAnswered(disk);
  const stats = openReader(on(disk).dataDir).$client;
  await s.bot.stop();
  using after = disk.afterPowerCut();
  stats.close();
  expect([statuses(after), query(on(after), "SELECT 1 FROM outbox")]).toEqual([Array(6).fill("run"), []]);
});
