import type { Logger } from "@telerun/shared/logger";
import { type Outcome, statusCode } from "@telerun/shared/outcome";

import { history, outputs, unfinished } from "@telerun/shared/schema";
import { toTstamp } from "@telerun/shared/time";
import { eq, sql } from "drizzle-orm";
import type { Wish } from "../dispatch/request.ts";
import type { Origin } from "../intake/event.ts";
import { placeholders, type Store } from "./store.ts";

/** One try at a command, and its row. It is stored as JSON while unfinished, so it is part of the database format. */
export interface Attempt {
  id: number;
  name: string;
  /** As stored and shown: with secrets masked. */
  args: string;
  origin: Origin;
  /** What Run again would ask for. */
  wish?: Wish;
  /** The other chats that have a post about it. */
  audience?: number[];
  awaitsSecret?: boolean;
}

export interface Details {
  exitCode?: number;
  durationMs?: number;
  output?: string;
}

export type Phase = (typeof unfinished.$inferSelect)["phase"];

export interface History {
  add(attempt: Omit<Attempt, "id">, outcome: Outcome, isKnown: boolean): Attempt;
  /** Notes that the attempt's chat is owed a last word, even if the bot dies now. */
  owe(attempt: Attempt, phase: Phase): void;
  finish(attempt: Attempt, outcome: Outcome, details?: Details): void;
  /** Stores the arguments again, and who approved. */
  amend(attempt: Attempt, approvedBy?: number): void;
  owed(phase: Phase): Attempt[];
  settle(attempt: Attempt): void;
}

export function commandLine({ name, args }: Pick<Attempt, "name" | "args">): string {
  return args ? `/${name} ${args}` : `/${name}`;
}

/** Each method is a part of the caller's transaction. */
export function createHistory(store: Store, log: Logger): History {
  const { db } = store;
  const id = sql.placeholder("id");
  const set = (name: string): ReturnType<typeof sql> => sql`${sql.placeholder(name)}`;
  const insert = db
    .insert(history)
    .values(
      placeholders(
        "historyid",
        "command",
        "username",
        "userid",
        "status",
        "tstamp",
        "reason",
        "args",
        "chatid",
        "source",
        "known",
      ),
    )
    .prepare();
  const update = db
    .update(history)
    .set({ status: set("status"), reason: set("reason"), exit_code: set("exitCode"), duration_ms: set("durationMs") })
    .where(eq(history.id, id))
    .prepare();
  const insertOutput = db.insert(outputs).values(placeholders("id", "output")).onConflictDoNothing().prepare();
  const owe = db
    .insert(unfinished)
    .values(placeholders("id", "phase", "attempt"))
    .onConflictDoUpdate({ target: unfinished.id, set: { phase: set("phase"), attempt: set("attempt") } })
    .prepare();
  const settle = db.delete(unfinished).where(eq(unfinished.id, id)).prepare();

  function logOutcome({ id, origin }: Attempt, outcome: Outcome, ms?: number): void {
    if (outcome.status === "running") return;
    const ids = { id, update: origin.updateId, user: origin.user.id, chat: origin.chat.id };
    store.after(() => log.info({ ...ids, ...outcome, ms }, "command"));
  }

  return {
    add(fields, outcome, isKnown) {
      const { origin } = fields;
      const { lastInsertRowid } = insert.run({
        historyid: origin.updateId,
        command: `/${fields.name}`,
        username: origin.user.username ?? null,
        userid: (!origin.schedule && origin.user.id) || null,
        status: statusCode(outcome.status),
        tstamp: toTstamp(Date.now()),
        reason: outcome.reason ?? null,
        args: fields.args || null,
        chatid: origin.chat.id || null,
        source: origin.source,
        known: Number(isKnown),
      });
      const attempt = { ...fields, id: Number(lastInsertRowid) };
      logOutcome(attempt, outcome);
      return attempt;
    },
    owe: (attempt, phase) => void owe.run({ id: attempt.id, phase, attempt: JSON.stringify(attempt) }),
    finish(attempt, outcome, { exitCode, durationMs, output } = {}) {
      const { changes } = update.run({
        id: attempt.id,
        status: statusCode(outcome.status),
        reason: outcome.reason ?? null,
        exitCode: exitCode ?? null,
        durationMs: durationMs ?? null,
      });
      // A user may have deleted the row meanwhile.
      if (output && changes > 0) insertOutput.run({ id: attempt.id, output });
      settle.run({ id: attempt.id });
      logOutcome(attempt, outcome, durationMs);
    },
    amend: ({ id, args }, approved_by) =>
      void db
        .update(history)
        .set({ args: args || null, approved_by })
        .where(eq(history.id, id))
        .run(),
    owed: (phase) =>
      db
        .select()
        .from(unfinished)
        .where(eq(unfinished.phase, phase))
        .orderBy(unfinished.id)
        .all()
        .map((row) => JSON.parse(row.attempt) as Attempt),
    settle: (attempt) => void settle.run({ id: attempt.id }),
  };
}
