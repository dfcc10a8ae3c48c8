import type { Db } from "@telerun/shared/database";
import { HEALTH_STATES, type Health } from "@telerun/shared/health";
import { STATUSES } from "@telerun/shared/outcome";
import { outbox } from "@telerun/shared/schema";
import { count } from "drizzle-orm";
import type { Tally } from "../figures/tally.ts";
import { counters, totals } from "../figures/totals.ts";
import { defineRoute } from "../route.ts";

/** Each is one of the database's own bounds, so the buckets are exact. */
const BUCKETS_MS = [10, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 25_000, 100_000, 500_000, 2_500_000];

/** Each sample is what follows the family's name on its line. */
function family(name: string, type: string, help: string, samples: string[]): string {
  return [
    `# HELP telerun_${name} ${help}`,
    `# TYPE telerun_${name} ${type}`,
    ...samples.map((sample) => `telerun_${name}${sample}`),
    "",
  ].join("\n");
}

function histogram(label: string, tally: Tally): string[] {
  const bins = tally.bins();
  const upTo = (ms: number): number => bins.reduce((sum, bin) => sum + (bin.bound <= ms ? bin.count : 0), 0);
  const all = upTo(Number.POSITIVE_INFINITY);
  if (all === 0) return [];
  return [
    ...BUCKETS_MS.map((ms) => `_bucket{${label},le="${ms / 1000}"} ${upTo(ms)}`),
    `_bucket{${label},le="+Inf"} ${all}`,
    `_sum{${label}} ${bins.reduce((sum, bin) => sum + bin.sum, 0) / 1000}`,
    `_count{${label}} ${all}`,
  ];
}

function render(db: Db, { state, lastPoll }: Health): string {
  const commands = [...counters(db)].map(([name, tally]) => ({
    label: `command="${name.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`,
    tally,
  }));
  const results = STATUSES.filter((status) => status !== "running");
  const gauge = (name: string, help: string, value: number): string => family(name, "gauge", help, [` ${value}`]);
  return [
    family(
      "commands_total",
      "counter",
      "Attempts that have ended. Pruning does not lower it.",
      commands.flatMap(({ label, tally }) =>
        results.map((status) => `{${label},status="${status}"} ${tally.counts[status]}`),
      ),
    ),
    family(
      "command_duration_seconds",
      "histogram",
      "How long commands ran.",
      commands.flatMap(({ label, tally }) => histogram(label, tally)),
    ),
    gauge(
      "commands_running",
      "Attempts that are running or waiting.",
      totals(db, "all", undefined).get("")?.counts.running ?? 0,
    ),
    gauge(
      "outbox_messages",
      "Messages that Telegram has yet to accept.",
      db.select({ n: count() }).from(outbox).get()?.n ?? 0,
    ),
    gauge("bot_up", "1 while the bot is in touch with Telegram.", Number(state === "ok")),
    family(
      "bot_state",
      "gauge",
      "1 for the state that the bot is in.",
      HEALTH_STATES.map((known) => `{state="${known}"} ${Number(known === state)}`),
    ),
    gauge("last_poll_timestamp_seconds", "When Telegram last answered the bot; 0 if never.", (lastPoll ?? 0) / 1000),
  ].join("");
}

export const metrics = defineRoute({
  path: "/metrics",
  summary: "Prometheus metrics",
  answer: "text/plain",
  handle: (c, source) =>
    c.body(
      source.read((db) => render(db, source.health())),
      200,
      { "content-type": "text/plain; version=0.0.4; charset=utf-8" },
    ),
});
