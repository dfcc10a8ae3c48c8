// Apart from schema.ts, because a hand-written migration makes these tables along with their triggers.
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** How much time one summary covers, in seconds. `counter` is all time too, but only ever rises. */
export const SPAN = { counter: -1, all: 0, hour: 3600, day: 86_400, fortnight: 1_209_600 } as const;

/** The key that all made-up names share. It has no slash, so no command can have it. */
export const UNKNOWN = "unknown";

/** A client has no user id, so its key among the users is this and its name. */
export const CLIENT = "client:";

/** A row's key in each kind of summary, as SQL. The triggers say the same. */
export const KEY_OF = {
  all: "''",
  command: `CASE WHEN known = 0 OR reason = 'unknown' THEN '${UNKNOWN}' ELSE command END`,
  user: `coalesce(userid, CASE source WHEN 'client' THEN '${CLIENT}' || username END, '') || ''`,
} as const;

export const BOUND_OF = "(SELECT min(ms) FROM duration_bounds WHERE ms >= duration_ms)";

export const summaries = sqliteTable("summaries", {
  span: integer().notNull(),
  /** Where the span starts, in seconds since 1970. */
  bucket: integer().notNull(),
  kind: text({ enum: ["all", "command", "user"] }).notNull(),
  key: text().notNull(),
  run: integer().notNull(),
  failed: integer().notNull(),
  invalid: integer().notNull(),
  skipped: integer().notNull(),
  running: integer().notNull(),
  /** JSON: `{ "ms250": [how many, their sum] }` for the durations whose bound is 250. */
  durations: text().notNull(),
});

/** The latest changes to the history: a row that came (sign 1) or went (-1). An update is one of each. */
export const summaryChanges = sqliteTable("summary_changes", {
  id: integer().primaryKey(),
  sign: integer().notNull(),
  is_new_result: integer().notNull(),
  seconds: integer(),
  command: text().notNull(),
  user: text().notNull(),
  status: integer().notNull(),
  ms: integer(),
  bound: integer(),
});

export const summaryMarks = sqliteTable("summary_marks", {
  /** The last change that the summaries hold. */
  folded: integer().notNull(),
  /** Hourly summaries, and daily ones by command and user, begin at this midnight, in seconds since 1970. */
  horizon: integer().notNull(),
});

/** Wherever a row is dated before one with a lower id, these spans cover the time between the two. */
export const clockSetbacks = sqliteTable("clock_setbacks", {
  earlier: text().notNull(),
  later: text().notNull(),
});
