// The `stats` part of the benchmark: what a long history costs.
import { compare } from "./compare.ts";
import { fillHistory } from "./history.ts";
import { createStage, logged, type Stage, TELERUN } from "./process.ts";
import { inTurns, Subject } from "./subject.ts";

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
    "?q=nothing",
    "/5",
  ].map((rest) => `/api/v1/history${rest}`),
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
  console.log("\nA year of history in 100,000 rows, then in 1,000,000");
  await using small = await createStage("");
  await using bot = await Subject.telerun();
  fillHistory(small.dataDir, 100_000);
  fillHistory(bot.stage.dataDir, 1_000_000);
  const urls = [(await startStats(small)).url, (await startStats(bot.stage)).url];
  for (const route of ROUTES) compare(route, await inTurns(urls, 61, (url) => timeRequest(url + route)), "ms");

  console.log("\nThe bot on 1,000,000 rows with stats at rest, then with four clients asking it without pause");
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
