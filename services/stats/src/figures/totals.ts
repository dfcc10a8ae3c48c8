// Adds up the summaries, the changes that they do not hold yet, and the rows at a window's edge.
import type { Db } from "@telerun/shared/database";
import { STATUSES } from "@telerun/shared/outcome";
import { history } from "@telerun/shared/schema";
import { BOUND_OF, CLIENT, KEY_OF, SPAN, summaries, summaryChanges, summaryMarks } from "@telerun/shared/summaries";
import { secondsToTstamp } from "@telerun/shared/time";
import { type SQL, sql } from "drizzle-orm";
import type { Counts } from "../shapes.ts";
import { type Rows, Tally } from "./tally.ts";

export type Kind = (typeof summaries.$inferSelect)["kind"];
/** A kind of summary, or steps of this many seconds. A step's key is its start, and it has no durations. */
export type Grouping = Kind | number;
export type Tallies = Map<string, Tally>;

export const IS_UNKNOWN: SQL = sql.raw("(known = 0 OR reason = 'unknown')");
const SUMMED = sql.raw(STATUSES.map((status) => `sum(${status}) AS ${status}`).join(", "));
/** The end of the year 9999, after which times no longer sort as text. */
const END = 253_402_300_799;

export function roundUp(seconds: number, span: number): number {
  return Math.ceil(seconds / span) * span;
}

function roundDown(seconds: number, span: number): number {
  return seconds - (seconds % span);
}

/** The nearest whole span, unless that is before the summaries begin. */
function roundNear(seconds: number, span: number, horizon: number): number {
  const down = roundDown(seconds, span);
  return seconds - down < span / 2 && down >= horizon ? down : roundUp(seconds, span);
}

function stepOf(seconds: string, step: number): string {
  return `CAST(${seconds} / ${step} * ${step} AS TEXT)`;
}

function tallyOf(tallies: Tallies, key: string): Tally {
  const tally = tallies.get(key) ?? new Tally();
  tallies.set(key, tally);
  return tally;
}

function addAll(tallies: Tallies, groups: (Rows & { key: string })[]): void {
  for (const group of groups) tallyOf(tallies, group.key).addRows(group);
}

/** Only once all has been added: on the way, a count can be 0 while its durations are not. */
export function dropEmpty(tallies: Tallies): Tallies {
  for (const [key, { total }] of tallies) if (total === 0) tallies.delete(key);
  return tallies;
}

/** Step by step, since to group by the step would sort the rows, which takes three times as long. */
function countSteps(db: Db, step: number, from: number, to: number, sign: number): (Rows & { key: string })[] {
  const rows = "FROM history INDEXED BY history_tstamp WHERE tstamp >= ? AND tstamp < ? AND unixepoch(tstamp) NOT NULL";
  const first = db.$client.prepare(`SELECT unixepoch(tstamp) ${rows} ORDER BY tstamp LIMIT 1`).pluck();
  const count = db.$client.prepare(`SELECT ${STATUSES.map((_, code) => `sum(status = ${code})`)} ${rows}`).raw();
  const groups: (Rows & { key: string })[] = [];
  for (let at = from; at < to; ) {
    const found = first.get(secondsToTstamp(at), secondsToTstamp(to)) as number | undefined;
    if (found === undefined) break;
    const start = roundDown(Math.max(found, at), step);
    const end = Math.min(start + step, to);
    for (const [status, n] of (count.get(secondsToTstamp(at), secondsToTstamp(end)) as number[]).entries())
      groups.push({ key: String(start), status, bound: null, count: sign * n, sum: null });
    at = end;
  }
  return groups;
}

/** With `sign` -1, takes them away. */
export function addRows(db: Db, tallies: Tallies, by: Grouping, from: number, to: number, sign = 1): void {
  if (from >= to) return;
  addAll(
    tallies,
    typeof by === "number"
      ? countSteps(db, by, from, to, sign)
      : db.all(sql`SELECT ${sql.raw(KEY_OF[by])} AS key, status, ${sql.raw(BOUND_OF)} AS bound, ${sign} * count(*) AS count,
          ${sign} * sum(CAST(duration_ms AS INTEGER)) AS sum FROM ${history} INDEXED BY history_tstamp
          WHERE tstamp >= ${secondsToTstamp(from)} AND tstamp < ${secondsToTstamp(to)} AND unixepoch(tstamp) NOT NULL GROUP BY 1, 2, 3`),
  );
}

export function addChanges(db: Db, tallies: Tallies, by: Grouping, afterId: number, where: SQL): void {
  const key = typeof by === "number" ? stepOf("seconds", by) : by === "all" ? "''" : by;
  addAll(
    tallies,
    db.all(sql`SELECT ${sql.raw(key)} AS key, status, bound, sum(sign) AS count, sum(sign * ms) AS sum
      FROM ${summaryChanges} WHERE id > ${afterId} AND ${where} GROUP BY 1, 2, 3`),
  );
}

function addSummaries(db: Db, tallies: Tallies, by: Grouping, span: number, from = 0, to = END, sign = 1): void {
  if (from >= to) return;
  const [kind, key, durations] =
    typeof by === "number" ? ["all", stepOf("bucket", by), "NULL"] : [by, "key", "group_concat(durations)"];
  const groups = db.all<Counts & { name: string; durations: string | null }>(
    sql`SELECT ${sql.raw(key)} AS name, ${SUMMED}, ${sql.raw(durations)} AS durations FROM ${summaries}
      WHERE span = ${span} AND bucket >= ${from} AND bucket < ${to} AND kind = ${kind} GROUP BY 1`,
  );
  for (const group of groups) tallyOf(tallies, group.name).add(group, group.durations, sign);
}

function marksOf(db: Db): typeof summaryMarks.$inferSelect {
  return db.get(sql`SELECT folded, horizon FROM ${summaryMarks}`);
}

/**
 * Exact to the second: days from the nearest midnight on, then the hours between that and the nearest whole hour, then
 * the rows between that and `since`. What lies before `since` is taken away, so at most half an hour of rows is read.
 */
export function totals(db: Db, by: Grouping, since: number | undefined): Tallies {
  const tallies: Tallies = new Map();
  const { folded, horizon } = marksOf(db);
  if (since === undefined) {
    addSummaries(db, tallies, by, SPAN.all);
    addChanges(db, tallies, by, folded, sql`1`);
    return dropEmpty(tallies);
  }
  const fits = (span: number): boolean => (typeof by === "number" ? by % span === 0 : span <= SPAN.day);
  const spans = [SPAN.hour, SPAN.day, SPAN.fortnight].filter(fits);
  // Only a clock that has been set back puts a window before the horizon. Rows then do the work of what is gone.
  const isUnbounded = (by === "all" || typeof by === "number") && fits(SPAN.day);
  const kept = isUnbounded && since < horizon ? roundUp(since, SPAN.day) : Math.max(since, horizon);
  const start = spans.length > 0 ? Math.min(roundNear(kept, SPAN.hour, horizon), END) : END;
  const edges = [start];
  for (const span of spans.slice(1)) edges.push(roundNear(edges.at(-1) ?? start, span, horizon));
  for (const [at, span] of spans.entries()) {
    const [from = END, to = END] = edges.slice(at);
    addSummaries(db, tallies, by, span, Math.min(from, to), Math.max(from, to), Math.sign(to - from));
  }
  addRows(db, tallies, by, Math.min(since, start), Math.max(since, start), Math.sign(start - since));
  addChanges(db, tallies, by, folded, sql`seconds >= ${start}`);
  return dropEmpty(tallies);
}

/** Every result that there has ever been, pruned or not: for each command, or for each client among the users. */
export function counters(db: Db, kind: "command" | "user"): Tallies {
  const tallies: Tallies = new Map();
  const isCounted = kind === "user" ? sql`user GLOB ${`${CLIENT}*`}` : sql`1`;
  addSummaries(db, tallies, kind, SPAN.counter);
  addChanges(db, tallies, kind, marksOf(db).folded, sql`is_new_result AND ${isCounted}`);
  return tallies;
}
