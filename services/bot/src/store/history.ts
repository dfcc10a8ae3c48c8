import type { Logger } from "@telerun/shared/logger";
import { type Outcome, statusCode } from "@telerun/shared/outcome";
import { history, outputs, unfinished } from "@telerun/shared/schema";
import { toTstamp } from "@telerun/shared/time";
import { and, eq, sql } from "drizzle-orm";
import type { Attempt, NewAttempt } from "../model/attempt.ts";
import { isBuiltin } from "../model/builtins.ts";
import type { LiveConfig } from "../model/config.ts";
import { placeholders, type Store } from "./store.ts";

export interface Details {
  exitCode?: number;
  durationMs?: number;
  output?: string;
}

export type Phase = (typeof unfinished.$inferSelect)["phase"];

export type WaitingFor = (typeof unfinished.$inferSelect)["waiting_for"];

export interface History {
  /** Masks the config's secrets. */
  add(attempt: NewAttempt, outcome: Outcome): Attempt;
  /** Told of each attempt that `finish` has ended, once that is committed. */
  onFinish(listener: (attempt: Attempt) => void): void;
  /** Notes that the attempt's chat must be told its end, even if the bot dies now. */
  markUnfinished(attempt: Attempt, phase: Phase, waitingFor?: WaitingFor, dialog?: string): void;
  finish(attempt: Attempt, outcome: Outcome, details?: Details): void;
  /** Stores the arguments again, and who approved. */
  amend(attempt: Attempt, approvedBy?: number): void;
  unfinished(phase: Phase): (Attempt & { dialog?: string })[];
  markFinished(attempt: Attempt): void;
  /** For rows that were inserted by hand, and so have no chat to tell. */
  interruptRunning(): void;
}

/** Each method is a part of the caller's transaction. */
export function createHistory(store: Store, live: LiveConfig, log: Logger): History {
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
        "schedule",
      ),
    )
    .prepare();
  const update = db
    .update(history)
    .set({ status: set("status"), reason: set("reason"), exit_code: set("exitCode"), duration_ms: set("durationMs") })
    .where(eq(history.id, id))
    .prepare();
  const insertOutput = db.insert(outputs).values(placeholders("id", "output")).onConflictDoNothing().prepare();
  const mark = db
    .insert(unfinished)
    .values(placeholders("id", "phase", "attempt", "waiting_for", "dialog"))
    .onConflictDoUpdate({
      target: unfinished.id,
      set: { phase: set("phase"), attempt: set("attempt"), waiting_for: set("waiting_for"), dialog: set("dialog") },
    })
    .prepare();
  const unmark = db.delete(unfinished).where(eq(unfinished.id, id)).prepare();

  function logOutcome({ id, origin }: Attempt, outcome: Outcome, ms?: number): void {
    if (outcome.status === "running") return;
    const ids = { id, update: origin.updateId, user: origin.user.id, chat: origin.chat.id };
    store.after(() => log.info({ ...ids, ...outcome, ms }, "command"));
  }

  const listeners: ((attempt: Attempt) => void)[] = [];
  return {
    onFinish: (listener) => void listeners.push(listener),
    add({ name, args, origin }, outcome) {
      const { config, redact } = live;
      const fields = { name: redact.text(name), args: redact.text(args), origin };
      // Any other name was made up by a user.
      const isKnown =
        config.commands.has(name) || isBuiltin(name) || config.keyboards.some(({ names }) => names.includes(name));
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
        schedule: origin.schedule?.key ?? null,
      });
      const attempt = { ...fields, id: Number(lastInsertRowid) };
      logOutcome(attempt, outcome);
      return attempt;
    },
    // `rerun` is stored as `wish`.
    markUnfinished: ({ rerun: wish, ...attempt }, phase, waiting_for = null, dialog = undefined) =>
      void mark.run({
        id: attempt.id,
        phase,
        attempt: JSON.stringify({ ...attempt, wish }),
        waiting_for,
        dialog: dialog ?? null,
      }),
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
      unmark.run({ id: attempt.id });
      logOutcome(attempt, outcome, durationMs);
      for (const listener of listeners) store.after(() => listener(attempt));
    },
    amend: ({ id, args }, approved_by) =>
      void db
        .update(history)
        .set({ args: args || null, approved_by })
        .where(eq(history.id, id))
        .run(),
    unfinished: (phase) =>
      db
        .select()
        .from(unfinished)
        .where(eq(unfinished.phase, phase))
        .orderBy(unfinished.id)
        .all()
        .map((row) => ({ ...JSON.parse(row.attempt), dialog: row.dialog ?? undefined }))
        .map(({ wish, ...attempt }) => ({ ...attempt, rerun: wish })),
    interruptRunning: () =>
      void db
        .update(history)
        .set({ status: statusCode("failed"), reason: "interrupted" })
        .where(and(eq(history.status, statusCode("running")), sql`id NOT IN (SELECT id FROM ${unfinished})`))
        .run(),
    markFinished: (attempt) => void unmark.run({ id: attempt.id }),
  };
}
