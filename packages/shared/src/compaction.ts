// Keeps the summaries bounded and the file small. Each function does one short step in the caller's transaction, and
// says whether it did anything.
import { STATUSES } from "./outcome.ts";
import { pragmaNumber, type Sqlite } from "./sqlite.ts";
import { BOUND_OF, KEY_OF, SPAN } from "./summaries.ts";
import { secondsToTstamp } from "./time.ts";

/** The longest window, and two days for a clock that is set back. */
const KEPT_DAYS = 32;
const BATCH = 400;
const PAGES = 256;
/** New rows soon fill this many free pages, so to give them back would only wear the card. */
const SPARE_PAGES = 256;

const midnight = (seconds: number): number => seconds - (seconds % SPAN.day);

function boundedLevels(sqlite: Sqlite): { span: number; kind: keyof typeof KEY_OF }[] {
  return sqlite.prepare("SELECT span, kind FROM summary_levels WHERE is_bounded").all() as never;
}

function horizonOf(sqlite: Sqlite): number {
  return sqlite.prepare("SELECT horizon FROM summary_marks").pluck().get() as number;
}

function wantedHorizon(nowMs: number): number {
  return Math.max(midnight(Math.floor(nowMs / 1000)) - KEPT_DAYS * SPAN.day, 0);
}

/** Deletes the fine summaries that no window reaches any more. */
export function dropOldSummaries(sqlite: Sqlite, nowMs: number): boolean {
  const horizon = Math.max(wantedHorizon(nowMs), horizonOf(sqlite));
  const drop = sqlite.prepare(`DELETE FROM summaries WHERE (span, bucket, kind, key) IN (
    SELECT span, bucket, kind, key FROM summaries WHERE span = @span AND bucket < @horizon AND kind = @kind LIMIT ${BATCH})`);
  if (!boundedLevels(sqlite).some((level) => drop.run({ ...level, horizon }).changes > 0)) return false;
  sqlite.prepare("UPDATE summary_marks SET horizon = ?").run(horizon);
  return true;
}

/** After a clock that was far ahead, makes a day's fine summaries again. Until then, stats reads that day's rows. */
export function restoreSummaries(sqlite: Sqlite, nowMs: number): boolean {
  const [wanted, to] = [wantedHorizon(nowMs), horizonOf(sqlite)];
  if (to <= wanted) return false;
  const latest = sqlite
    .prepare(
      "SELECT unixepoch(tstamp) AS at FROM history WHERE tstamp < ? AND at NOT NULL ORDER BY tstamp DESC LIMIT 1",
    )
    .pluck()
    .get(secondsToTstamp(to)) as number | undefined;
  const from = Math.max(Math.min(midnight(latest ?? 0), to - SPAN.day), wanted);
  sqlite.exec("UPDATE summary_marks SET folded = coalesce((SELECT max(id) FROM summary_changes), folded)");
  for (const { span, kind } of boundedLevels(sqlite)) {
    sqlite.exec(`
      DELETE FROM summaries WHERE span = ${span} AND bucket >= ${from} AND bucket < ${to} AND kind = '${kind}';
      INSERT INTO summaries
      SELECT ${span}, bucket, '${kind}', key, ${STATUSES.map((status) => `sum(${status})`)},
        json_group_object('ms' || bound, json_array(n, total)) FILTER (WHERE bound NOT NULL)
      FROM (
        SELECT unixepoch(tstamp) / ${span} * ${span} AS bucket, ${KEY_OF[kind]} AS key, ${BOUND_OF} AS bound,
          ${STATUSES.map((status, code) => `sum(status = ${code}) AS ${status}`)},
          count(*) AS n, sum(CAST(duration_ms AS INTEGER)) AS total
        FROM history WHERE tstamp >= '${secondsToTstamp(from)}' AND tstamp < '${secondsToTstamp(to)}' GROUP BY 1, 2, 3)
      WHERE bucket >= ${from} AND bucket < ${to} GROUP BY bucket, key`);
  }
  sqlite.prepare("UPDATE summary_marks SET horizon = ?").run(from);
  return true;
}

/** Moves pages from the file's end into its gaps. The file is cut at the next checkpoint. */
export function releasePages(sqlite: Sqlite): boolean {
  const free = pragmaNumber(sqlite, "freelist_count");
  if (free <= SPARE_PAGES) return false;
  sqlite.exec(`PRAGMA incremental_vacuum(${PAGES})`);
  return pragmaNumber(sqlite, "freelist_count") < free;
}
