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
  // A tally's durations may change while its count does not, so one is dropped only when all have been added.
  for (const { key } of groups) if (tallies.get(key)?.total === 0) tallies.delete(key);
}

/** With `sign` -1, takes them away. */
export function addRows(db: Db, tallies: Tallies, by: Grouping, from: number, to: number, sign = 1): void {
  if (from >= to) return;
  const [key, bound] = typeof by === "number" ? [stepOf("unixepoch(tstamp)", by), "NULL"] : [KEY_OF[by], BOUND_OF];
  addAll(
    tallies,
    db.all(sql`SELECT ${sql.raw(key)} AS key, status, ${sql.raw(bound)} AS bound, ${sign} * count(*) AS count,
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

function addSummaries(db: Db, tallies: Tallies, by: Grouping, span: number, from = 0, to = END): void {
  if (from >= to) return;
  const [kind, key, durations] =
    typeof by === "number" ? ["all", stepOf("bucket", by), "NULL"] : [by, "key", "group_concat(durations)"];
  const groups = db.all<Counts & { name: string; durations: string | null }>(
    sql`SELECT ${sql.raw(key)} AS name, ${SUMMED}, ${sql.raw(durations)} AS durations FROM ${summaries}
      WHERE span = ${span} AND bucket >= ${from} AND bucket < ${to} AND kind = ${kind} GROUP BY 1`,
  );
  for (const group of groups) tallyOf(tallies, group.name).add(group, group.durations);
}

function marksOf(db: Db): typeof summaryMarks.$inferSelect {
  return db.get(sql`SELECT folded, horizon FROM ${summaryMarks}`);
}

/** Exact to the second: rows up to the first whole hour, hours up to the first whole day, and so on. */
export function totals(db: Db, by: Grouping, since: number | undefined): Tallies {
  const tallies: Tallies = new Map();
  const { folded, horizon } = marksOf(db);
  if (since === undefined) {
    addSummaries(db, tallies, by, SPAN.all);
    addChanges(db, tallies, by, folded, sql`1`);
    return tallies;
  }
  const fits = (span: number): boolean => (typeof by === "number" ? by % span === 0 : span <= SPAN.day);
  const spans = [SPAN.hour, SPAN.day, SPAN.fortnight].filter(fits);
  // Only a clock that has been set back puts a window before the horizon. Rows then do the work of what is gone.
  const isUnbounded = (by === "all" || typeof by === "number") && fits(SPAN.day);
  const kept = isUnbounded && since < horizon ? roundUp(since, SPAN.day) : Math.max(since, horizon);
  const start = spans.length > 0 ? Math.min(roundUp(kept, SPAN.hour), END) : END;
  addRows(db, tallies, by, since, start);
  const edges = [...spans.map((span) => roundUp(start, span)), END];
  for (const [at, span] of spans.entries()) addSummaries(db, tallies, by, span, edges[at], edges[at + 1]);
  addChanges(db, tallies, by, folded, sql`seconds >= ${start}`);
  return tallies;
}

/** Every result that there has ever been, pruned or not: for each command, or for each client among the users. */
export function counters(db: Db, kind: "command" | "user"): Tallies {
  const tallies: Tallies = new Map();
  const isCounted = kind === "user" ? sql`user GLOB ${`${CLIENT}*`}` : sql`1`;
  addSummaries(db, tallies, kind, SPAN.counter);
  addChanges(db, tallies, kind, marksOf(db).folded, sql`is_new_result AND ${isCounted}`);
  return tallies;
}
