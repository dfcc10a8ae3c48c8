import { sql } from "drizzle-orm";
import { check, index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

// Public: users query these three tables.

export const statuses = sqliteTable("statuses", {
  id: integer().primaryKey(),
  name: text().notNull(),
});

export const history = sqliteTable(
  "history",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    historyid: integer(),
    command: text().notNull(),
    username: text(),
    userid: integer(),
    status: integer().notNull(),
    tstamp: text().notNull().default(sql`(strftime('%Y-%m-%d %H:%M:%f', 'now'))`),
    reason: text(),
    args: text(),
    chatid: integer(),
    source: text(),
    exit_code: integer(),
    duration_ms: integer(),
    approved_by: integer(),
    /** 0 if the name was no command at the time. */
    known: integer().notNull().default(1),
  },
  (table) => [
    check("status_is_known", sql`status IN (0, 1, 2, 3, 4)`),
    index("history_status").on(table.status),
    index("history_command").on(table.command),
    index("history_command_status").on(table.command, table.status),
    index("history_unknown").on(table.id).where(sql`known = 0 OR reason = 'unknown'`),
    index("history_userid").on(table.userid),
    index("history_tstamp").on(table.tstamp),
  ],
);

/** Apart from `history`, so that lists never page through output. */
export const outputs = sqliteTable("outputs", {
  id: integer().primaryKey(),
  output: text().notNull(),
});

// The bot's own bookkeeping.

/** Updates that have been acted on. `mark` tells a reused update id from a redelivery. */
export const seen = sqliteTable(
  "seen",
  {
    bot: integer().notNull(),
    update_id: integer().notNull(),
    mark: text().notNull(),
    at: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.bot, table.update_id, table.mark] })],
);

/** Attempts whose chat is still owed a last word. A start reads this to see what a crash left behind. */
export const unfinished = sqliteTable("unfinished", {
  id: integer().primaryKey(),
  phase: text({ enum: ["asking", "started", "skipped"] }).notNull(),
  attempt: text().notNull(),
});

export const outbox = sqliteTable(
  "outbox",
  {
    id: integer().primaryKey(),
    chat: text().notNull(),
    letter: text().notNull(),
  },
  (table) => [index("outbox_chat").on(table.chat)],
);

/** The message that stands for an attempt in a chat while it is edited. */
export const posts = sqliteTable(
  "posts",
  {
    run: integer().notNull(),
    chat: text().notNull(),
    message: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.run, table.chat] })],
);

/** Messages that Telegram refused for good. */
export const refusals = sqliteTable("refusals", {
  id: integer().primaryKey(),
  tstamp: text().notNull(),
  chat: text().notNull(),
  run: integer(),
  error: text().notNull(),
});

/** Run again buttons that have not been used. */
export const retries = sqliteTable("retries", {
  run: integer().primaryKey(),
  token: text().notNull(),
  user: integer().notNull(),
  chat: integer().notNull(),
  wish: text().notNull(),
});

export const state = sqliteTable("state", {
  key: text().primaryKey(),
  value: text().notNull(),
});
