import type { Db } from "@telerun/shared/database";
import { STATUSES } from "@telerun/shared/outcome";
import { history } from "@telerun/shared/schema";
import { durationBounds, SPAN, summaries, UNKNOWN } from "@telerun/shared/summaries";
import { toTstamp } from "@telerun/shared/time";
import { type SQL, sql } from "drizzle-orm";
import type { Counts, Window } from "../shapes.ts";
import { Tally } from "./tally.ts";

export type Kind = (typeof summaries.$inferSelect)["kind"];
type Group = Counts & { key: string; durations: string | null };

const LENGTHS = { "1h": 3600, "24h": 86_400, "7d": 7 * 86_400, "30d": 30 * 86_400 };

export const IS_UNKNOWN: SQL = sql.raw("(known = 0 OR reason = 'unknown')");
/** The five counts of a group, from summaries and from rows. */
export const SUMMED: SQL = sql.raw(STATUSES.map((status) => `sum(${status}) AS ${status}`).join(", "));
export const COUNTED: SQL = sql.raw(STATUSES.map((status, code) => `sum(status = ${code}) AS ${status}`).join(", "));

/** Where a window begins, in seconds since 1970. */
export function startOf(window: Window, nowMs: number): number | undefined {
  return window === "all" ? undefined : Math.floor(nowMs / 1000) - LENGTHS[window];
}

export function roundUp(seconds: number, span: number): number {
  return Math.ceil(seconds / span) * span;
}

export function rowsBetween(from: number, to: number): SQL {
  const text = (seconds: number): string => toTstamp(seconds * 1000).slice(0, 19);
  return sql`${history} INDEXED BY history_tstamp WHERE tstamp >= ${text(from)} AND tstamp < ${text(to)}`;
}

function fromSummaries(db: Db, kind: Kind, span: number, from = 0, to = Number.MAX_SAFE_INTEGER): Group[] {
  return db.all(sql`SELECT key, ${SUMMED}, group_concat(durations) AS durations FROM ${summaries}
    WHERE span = ${span} AND bucket >= ${from} AND bucket < ${to} AND kind = ${kind} GROUP BY key`);
}

function fromRows(db: Db, kind: Kind, from: number, to: number): Group[] {
  const key = {
    all: sql`''`,
    command: sql`CASE WHEN ${IS_UNKNOWN} THEN ${UNKNOWN} ELSE command END`,
    user: sql`coalesce(userid, '') || ''`,
  }[kind];
  const bound = sql`(SELECT min(ms) FROM ${durationBounds} WHERE ms >= duration_ms)`;
  return db.all(sql`SELECT ${key} AS key, ${COUNTED}, group_concat('{"ms' || ${bound} || '":[1,' || CAST(duration_ms AS INTEGER) || ']}') AS durations
    FROM ${rowsBetween(from, to)} GROUP BY 1`);
}

function merge(groups: Group[]): Map<string, Tally> {
  const tallies = new Map<string, Tally>();
  for (const group of groups) {
    const tally = tallies.get(group.key) ?? new Tally();
    tallies.set(group.key, tally);
    tally.add(group, group.durations);
  }
  return tallies;
}

/** Exact to the second: rows up to the first whole hour, hours up to the first whole day, and then days. */
export function totals(db: Db, kind: Kind, since: number | undefined): Map<string, Tally> {
  if (since === undefined) return merge(fromSummaries(db, kind, SPAN.all));
  const [hour, day] = [roundUp(since, SPAN.hour), roundUp(since, SPAN.day)];
  return merge([
    ...fromRows(db, kind, since, hour),
    ...fromSummaries(db, kind, SPAN.hour, hour, day),
    ...fromSummaries(db, kind, SPAN.day, day),
  ]);
}

/** Every result that there has ever been for each command, pruned or not. */
export function counters(db: Db): Map<string, Tally> {
  return merge(fromSummaries(db, "command", SPAN.counter));
}
