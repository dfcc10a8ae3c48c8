import type { Db } from "@telerun/shared/database";
import { STATUSES, statusCode } from "@telerun/shared/outcome";
import { history, outbox, unfinished } from "@telerun/shared/schema";
import { CLIENT } from "@telerun/shared/summaries";
import { count, sql } from "drizzle-orm";
import type { Tally } from "../figures/tally.ts";
import { counters, totals } from "../figures/totals.ts";
import { WAITS } from "../shapes.ts";
import { type Family, gauge, type Labels, type Sample } from "./exposition.ts";

/** Each is one of the database's own bounds, so the buckets are exact. */
const BUCKETS_MS = [10, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 25_000, 100_000, 500_000, 2_500_000];

function histogram(labels: Labels, tally: Tally): Sample[] {
  const bins = tally.bins();
  const upTo = (ms: number): number => bins.reduce((sum, bin) => sum + (bin.bound <= ms ? bin.count : 0), 0);
  const all = upTo(Number.POSITIVE_INFINITY);
  if (all === 0) return [];
  return [
    ...BUCKETS_MS.map((ms) => ({ suffix: "_bucket", labels: { ...labels, le: String(ms / 1000) }, value: upTo(ms) })),
    { suffix: "_bucket", labels: { ...labels, le: "+Inf" }, value: all },
    { suffix: "_sum", labels, value: bins.reduce((sum, bin) => sum + bin.sum, 0) / 1000 },
    { suffix: "_count", labels, value: all },
  ];
}

function results(labels: Labels, { counts }: Tally): Sample[] {
  const ended = STATUSES.filter((status) => status !== "running");
  return ended.map((status) => ({ labels: { ...labels, status }, value: counts[status] }));
}

export function runMetrics(db: Db): Family[] {
  const commands = [...counters(db, "command")].sort(([a], [b]) => (a < b ? -1 : 1));
  const waits = db.all<{ waiting_for: string | null }>(
    sql`SELECT waiting_for FROM ${unfinished} CROSS JOIN ${history} USING (id) WHERE status = ${statusCode("running")}`,
  );
  return [
    {
      name: "commands_total",
      type: "counter",
      help: "Attempts that have ended. Pruning does not lower it.",
      samples: commands.flatMap(([command, tally]) => results({ command }, tally)),
    },
    {
      name: "command_duration_seconds",
      type: "histogram",
      help: "How long commands ran.",
      samples: commands.flatMap(([command, tally]) => histogram({ command }, tally)),
    },
    {
      name: "client_commands_total",
      type: "counter",
      help: "Attempts of clients that have ended. Pruning does not lower it.",
      samples: [...counters(db, "user")].flatMap(([key, tally]) =>
        results({ client: key.slice(CLIENT.length) }, tally),
      ),
    },
    gauge(
      "commands_running",
      "Attempts that are running or waiting.",
      totals(db, "all", undefined).get("")?.counts.running ?? 0,
    ),
    gauge(
      "commands_waiting",
      "Attempts that wait, by what they wait for.",
      WAITS.map((waiting_for) => ({
        labels: { waiting_for },
        value: waits.filter((row) => row.waiting_for === waiting_for).length,
      })),
    ),
    gauge(
      "outbox_messages",
      "Messages that Telegram has yet to accept.",
      db.select({ n: count() }).from(outbox).get()?.n ?? 0,
    ),
  ];
}
