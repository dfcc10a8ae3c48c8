// The `stats` part of the benchmark: what a long history costs.
import { statSync } from "node:fs";
import { databasePath, openWriter } from "../packages/shared/src/database.ts";
import { compare } from "./compare.ts";
import { fillHistory } from "./history.ts";
import { createStage, logged, type Stage, TELERUN } from "./process.ts";
import { inTurns, Subject } from "./subject.ts";

const ROWS = Number(process.env.HISTORY_ROWS ?? 10_000_000);

const daysAgo = (days: number): string => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);

const ROUTES = [
  ...["stats", "commands", "users"].flatMap((route) =>
    ["1h", "24h", "7d", "30d", "all"].map((window) => `/api/v1/${route}?window=${window}`),
  ),
  ...[
    "",
    "?status=failed",
    "?command=/command7",
    "?userid=103",
    "?command=/command7&status=skipped",
    `?since=${daysAgo(30)}`,
    `?since=${daysAgo(200)}&until=${daysAgo(199)}`,
    "?q=nothing",
    "/5",
  ].map((rest) => `/api/v1/history${rest}`),
  ...["schedules", "heartbeats", "alerts", "alerts?name=name1", "bots"].map((route) => `/api/v1/${route}`),
  "/metrics",
];

export async function startStats(stage: Stage): Promise<{ url: string; child: Subject["child"] }> {
  const child = stage.start([TELERUN, "stats", "--port", "0"]);
  return { child, url: await logged(child, /"url":"([^"]+)"/) };
}

export async function timeRequest(url: string): Promise<number> {
  const began = performance.now();
  const response = await fetch(url);
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return performance.now() - began;
}

export async function stats(): Promise<void> {
  const rows = ROWS.toLocaleString("en");
  console.log(`\nA year of history in 100,000 rows, then in ${rows}, with a new row before each request`);
  await using small = await createStage("");
  await using bot = await Subject.telerun();
  fillHistory(bot.stage.dataDir, ROWS);
  fillHistory(small.dataDir, 100_000);
  const stages = [small, bot.stage];
  compare(
    "the database",
    stages.map(({ dataDir }) => statSync(databasePath(dataDir)).size / 1e6),
    "MB",
  );
  const urls = [(await startStats(small)).url, (await startStats(bot.stage)).url];
  const writers = stages.map(({ dataDir }) => openWriter(dataDir).$client.exec("PRAGMA synchronous = OFF"));
  const measure = async (route: string, rounds: number, change: string): Promise<void> => {
    const afterChange = (at: number): Promise<number> => {
      writers[at]?.exec(change);
      return timeRequest(urls[at] + route);
    };
    compare(route, await inTurns([0, 1], rounds, afterChange), "ms");
  };
  const addRow = "INSERT INTO history (command, userid, status, duration_ms) VALUES ('/command1', 101, 0, 20)";
  for (const route of ROUTES) await measure(route, 61, addRow);

  console.log("\nThe same after so many changes that each window is added up afresh");
  const touchRows = "UPDATE history SET status = status WHERE id <= 200";
  for (const route of ROUTES.filter((path) => /window=\d/.test(path))) await measure(route, 21, touchRows);
  for (const writer of writers) writer.close();

  console.log(`\nThe bot on ${rows} rows with stats at rest, then with four clients asking it without pause`);
  bot.stage.wire.roundTripMs = 50;
  await bot.start();
  const replyTime = async (clients: number): Promise<number> => {
    let isOver = false;
    const load = Array.from({ length: clients }, async (_, at) => {
      while (!isOver) await timeRequest(`${urls[1]}${ROUTES[at++ % ROUTES.length]}`);
    });
    const [ms = 0] = await inTurns([bot], 15, () => bot.ask());
    isOver = true;
    await Promise.all(load);
    return ms;
  };
  compare("message to reply, round trip of 50 ms", await inTurns([0, 4], 5, replyTime), "ms");
}
