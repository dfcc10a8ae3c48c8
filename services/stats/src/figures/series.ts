import type { Db } from "@telerun/shared/database";
import { SPAN, summaries } from "@telerun/shared/summaries";
import { sql } from "drizzle-orm";
import type { Counts, Stats, Window } from "../shapes.ts";
import { addCounts, noCounts } from "./tally.ts";
import { COUNTED, roundUp, rowsBetween, SUMMED, startOf } from "./totals.ts";

type Slice = Counts & { bucket: number };

const STEPS = { "1h": 300, "24h": SPAN.hour, "7d": 6 * SPAN.hour, "30d": SPAN.day };
const MAX_POINTS = 60;

/** For all time, the finest step that keeps the chart readable. */
function frame(db: Db, window: Window, now: number): { since: number; step: number } {
  if (window !== "all") return { since: startOf(window, now * 1000) ?? 0, step: STEPS[window] };
  const first =
    db.get<{ at: number | null }>(sql`SELECT min(bucket) AS at FROM ${summaries} WHERE span = ${SPAN.hour}`).at ?? now;
  const oldest = Math.min(first, now - 23 * SPAN.hour);
  const least = (now - oldest) / MAX_POINTS;
  const step =
    [SPAN.hour, 6 * SPAN.hour, SPAN.day, 2 * SPAN.day].find((candidate) => candidate >= least) ??
    roundUp(least, SPAN.fortnight);
  return { since: oldest - (oldest % step), step };
}

/** Counts over time, in steps that start at whole multiples in UTC. Rows dated in the future count in the last. */
export function series(db: Db, window: Window, nowMs: number): Stats["series"] {
  const now = Math.floor(nowMs / 1000);
  const { since, step } = frame(db, window, now);
  const fromRows = (to: number): Slice[] =>
    db.all(
      sql`SELECT strftime('%s', tstamp) / 300 * 300 AS bucket, ${COUNTED} FROM ${rowsBetween(since, to)} GROUP BY 1`,
    );
  const fromSummaries = (span: number, from: number, to = Number.MAX_SAFE_INTEGER): Slice[] =>
    db.all(
      sql`SELECT bucket, ${SUMMED} FROM ${summaries} WHERE span = ${span} AND bucket >= ${from} AND bucket < ${to} AND kind = 'all' GROUP BY bucket`,
    );

  const span = [SPAN.fortnight, SPAN.day].find((candidate) => step % candidate === 0) ?? SPAN.hour;
  const hour = roundUp(step < SPAN.hour ? now : since, SPAN.hour);
  const whole = roundUp(hour, span);
  const slices = [...fromRows(hour), ...fromSummaries(SPAN.hour, hour, whole), ...fromSummaries(span, whole)];

  const first = since - (since % step);
  const points = Array.from({ length: Math.floor((now - first) / step) + 1 }, (_, index) => ({
    start: new Date((first + index * step) * 1000).toISOString(),
    ...noCounts(),
  }));
  for (const slice of slices) {
    const point = points[Math.min(Math.floor((slice.bucket - first) / step), points.length - 1)];
    if (point) addCounts(point, slice);
  }
  return points;
}
