// Apart from schema.ts, because a hand-written migration makes these tables along with their triggers.
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** How much time one summary covers, in seconds. `counter` is all time too, but only ever rises. */
export const SPAN = { counter: -1, all: 0, hour: 3600, day: 86_400, fortnight: 1_209_600 } as const;

/** The key that all made-up names share. It has no slash, so no command can have it. */
export const UNKNOWN = "unknown";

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

export const durationBounds = sqliteTable("duration_bounds", { ms: integer().primaryKey() });
