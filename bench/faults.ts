// Kills the built bot at random moments, on a network that drops, repeats and refuses, and then audits the promise.
// The seed fixes the choices; the system's scheduling still differs from run to run.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import type { Fault } from "../packages/sandbox/src/api.ts";
import { ApiError, type Update } from "../packages/sandbox/src/model.ts";
import { openReader } from "../packages/shared/src/database.ts";
import { STATUSES } from "../packages/shared/src/outcome.ts";
import { createStage, logged, type Stage, stop, TELERUN, until } from "./process.ts";

const CONFIG = `
[[command]]
command = "mark"
regex = '([0-9]+) ([0-9.]+)'
exec = "echo $1 >> marks; sleep $2; echo done $1."
`;

export interface Audit {
  commands: number;
  outcomes: Record<string, number>;
  ranTwice: number;
  ranWithoutRow: number;
  /** Commands that were sent while the bot was dead, or that came hours late, and ran. */
  ranStale: number;
  rowsLost: number;
  rowsDoubled: number;
  undelivered: number;
  integrity: string;
}

interface Row {
  args: string;
  status: number;
  reason: string | null;
}

function createRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

export async function runFaults(kills: number, seed: number): Promise<Audit> {
  await using stage = await createStage(CONFIG);
  const { world, wire } = stage;
  const [random, network] = [createRandom(seed), createRandom(seed + 1)];
  const faults: Fault[] = [
    "drop",
    "lose",
    new ApiError(502, "Bad Gateway"),
    new ApiError(429, "Too Many Requests", { retry_after: 1 }),
  ];
  const said: string[] = [];
  const sent: Update[] = [];
  const stale = new Set<string>();
  const say = (isStale: boolean, extra?: object): void => {
    if (isStale) stale.add(String(sent.length));
    sent.push(world.say(`/mark ${sent.length} ${(random() * 0.06).toFixed(3)}`, { extra }));
  };

  writeFileSync(join(stage.dir, "marks"), "");
  wire.fault = () => (network() < 0.08 ? faults[Math.floor(network() * faults.length)] : undefined);
  wire.onCall = (_, { text }) => {
    if (text) said.push(text);
  };

  for (let kill = 0; kill < kills; kill++) {
    for (let count = random() < 0.3 ? 3 : 0; count > 0; count--) say(true);
    // The machine's clock is wrong by up to an hour, either way.
    world.clockAheadMs = (random() - 0.5) * 7_200_000;
    const bot = stage.start([TELERUN, "bot"]);
    // One life in five is cut short while it is still starting.
    const luck = random();
    if (luck < 0.2) await sleep(random() * 300);
    else await logged(bot, /connected to Telegram|working again/);
    // One in ten sees a command through, however slow the machine is.
    if (luck > 0.9) {
      const [number, from] = [sent.length, said.length];
      say(false);
      await until(
        () => said.slice(from).some((text) => new RegExp(`done ${number}\\.|offline`).test(text)),
        "an answer",
      );
    }
    for (let count = Math.floor(random() * 8); count > 0; count--) {
      if (random() < 0.1) say(true, { date: Math.floor(world.now() / 1000) - 20 * 3600 });
      else say(false);
      const old = sent.at(-1 - Math.floor(random() * 20));
      if (old && random() < 0.3 && !world.updates.pending.includes(old)) world.updates.deliver(old);
      await sleep(random() * 50);
    }
    await stop(bot, "SIGKILL");
  }

  wire.fault = undefined;
  await logged(stage.start([TELERUN, "bot"]), /connected to Telegram/);
  await until(() => world.updates.pending.length === 0, "the last updates");
  return await audit(stage, sent.length, said, stale);
}

async function audit({ dir, dataDir }: Stage, commands: number, said: string[], stale: Set<string>): Promise<Audit> {
  const sqlite = openReader(dataDir)?.$client;
  if (!sqlite) throw new Error("there is no database");
  await until(
    () => !sqlite.prepare("SELECT 1 FROM outbox UNION SELECT 1 FROM unfinished").get(),
    "the outbox to empty",
  );
  const rows = sqlite.prepare("SELECT args, status, reason FROM history").all() as Row[];
  const integrity = String(sqlite.pragma("integrity_check", { simple: true }));
  sqlite.close();

  const numberOf = ({ args }: Row): string => args.split(" ")[0] ?? "";
  const outcomeOf = ({ status, reason }: Row): string => reason ?? STATUSES[status] ?? "";
  const marks = readFileSync(join(dir, "marks"), "utf8").split("\n").filter(Boolean);
  const started = new Set(rows.filter((row) => outcomeOf(row) !== "offline").map(numberOf));
  const heard = [...new Set(said)].join("\n");
  const silent = rows.filter(
    (row) => !heard.includes(outcomeOf(row) === "run" ? `done ${numberOf(row)}.` : `/mark ${row.args}`),
  );
  // A notice lists ten skipped commands, and counts the rest.
  const counted = [...heard.matchAll(/and (\d+) before those/g)].reduce((sum, [, count]) => sum + Number(count), 0);
  const distinct = new Set(rows.map(numberOf)).size;
  return {
    commands,
    outcomes: Object.fromEntries([...Map.groupBy(rows, outcomeOf)].map(([outcome, group]) => [outcome, group.length])),
    ranTwice: marks.length - new Set(marks).size,
    ranWithoutRow: marks.filter((mark) => !started.has(mark)).length,
    ranStale: marks.filter((mark) => stale.has(mark)).length,
    rowsLost: commands - distinct,
    rowsDoubled: rows.length - distinct,
    undelivered: silent.length - Math.min(counted, silent.filter((row) => outcomeOf(row) === "offline").length),
    integrity,
  };
}

if (import.meta.main) {
  const { values } = parseArgs({
    options: { kills: { type: "string", default: "100" }, seed: { type: "string", default: "1" } },
  });
  const result = await runFaults(Number(values.kills), Number(values.seed));
  console.log(result);
  const { commands: _, outcomes: __, integrity, ...faults } = result;
  process.exitCode = Object.values(faults).some(Boolean) || integrity !== "ok" ? 1 : 0;
}
