import { dropOldSummaries, releasePages, restoreSummaries } from "@telerun/shared/compaction";
import type { Logger } from "@telerun/shared/logger";
import { statusCode } from "@telerun/shared/outcome";
import { alerts, buttons, clientRuns, history, outputs, refusals, seen } from "@telerun/shared/schema";
import { toTstamp } from "@telerun/shared/time";
import { type SQL, sql } from "drizzle-orm";
import type { Config, LiveConfig } from "../model/config.ts";
import { pause } from "../values/pause.ts";
import type { Store } from "./store.ts";

const BATCH = 200;
const PAUSE_MS = 20;
const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** Each statement deletes one small batch. */
function statements({ settings }: Config): SQL[] {
  const before = (age: number): string => toTstamp(Math.max(Date.now() - age, 0));
  return [
    sql`DELETE FROM ${history} WHERE id IN (
      SELECT id FROM ${history} WHERE tstamp < ${before(settings.keep_history)} AND status != ${statusCode("running")} LIMIT ${BATCH})`,
    // Only the oldest are looked at, so that a pass with nothing to do reads next to nothing.
    sql`DELETE FROM ${outputs} WHERE id IN (
      SELECT id FROM (SELECT id FROM ${outputs} ORDER BY id LIMIT ${BATCH}) JOIN ${history} USING (id)
      WHERE tstamp < ${before(settings.keep_output)})`,
    // Telegram keeps an update for a day. The newest stay whatever their age, since the clock may have jumped.
    sql`DELETE FROM ${seen} WHERE rowid IN (
      SELECT rowid FROM (SELECT rowid, at FROM ${seen} ORDER BY rowid LIMIT ${BATCH})
      WHERE at < ${Date.now() - 3 * DAY} AND rowid <= (SELECT max(rowid) FROM ${seen}) - 1000)`,
    sql`DELETE FROM ${refusals} WHERE id IN (SELECT id FROM ${refusals} WHERE tstamp < ${before(30 * DAY)} LIMIT ${BATCH})`,
    sql`DELETE FROM ${alerts} WHERE id IN (SELECT id FROM ${alerts} WHERE tstamp < ${before(settings.keep_output)} LIMIT ${BATCH})`,
    sql`DELETE FROM ${buttons} WHERE id IN (SELECT id FROM ${buttons} WHERE at < ${Date.now() - 90 * DAY} LIMIT ${BATCH})`,
    sql`DELETE FROM ${clientRuns} WHERE id IN (
      SELECT id FROM (SELECT id, at FROM ${clientRuns} ORDER BY id LIMIT ${BATCH}) WHERE at < ${Date.now() - 7 * DAY})`,
  ];
}

/** Prunes now and every hour, and gives the space back, pausing between batches so that commands get their turn. */
export async function keepPruning(store: Store, live: LiveConfig, log: Logger, signal: AbortSignal): Promise<void> {
  const sqlite = store.db.$client;
  /** Takes a step until it has nothing left to do, and says whether it had anything. */
  async function repeat(step: () => boolean): Promise<boolean> {
    for (let steps = 0; !signal.aborted; steps++) {
      let didWork = false;
      const began = performance.now();
      store.commit(
        () => {
          didWork = step();
        },
        { sync: false },
      );
      if (!didWork) return steps > 0;
      // On a slow card too, at least half of the time is left to commands.
      await pause(Math.max(PAUSE_MS, performance.now() - began), signal);
    }
    return false;
  }

  while (!signal.aborted) {
    try {
      // First, since old rows are then quicker to delete.
      await repeat(() => restoreSummaries(sqlite, Date.now()) || dropOldSummaries(sqlite, Date.now()));
      for (const statement of statements(live.config)) await repeat(() => store.db.run(statement).changes > 0);
      if (await repeat(() => releasePages(sqlite))) sqlite.pragma("wal_checkpoint(PASSIVE)");
    } catch (err) {
      log.warn({ err }, "could not prune; trying again in an hour");
    }
    await pause(HOUR, signal);
  }
}
