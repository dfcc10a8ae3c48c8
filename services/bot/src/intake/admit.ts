import { seen } from "@telerun/shared/schema";
import { and, eq } from "drizzle-orm";
import type { Update } from "grammy/types";
import type { Context } from "../context.ts";
import { dispatch } from "../dispatch/dispatch.ts";
import { announceSkipped } from "../dispatch/skipped.ts";
import { type Effect, placeholders } from "../store/store.ts";
import { type Me, markOf, toEvent } from "./event.ts";

/** `more` and `last` mark updates that waited while the bot was away, and whether others follow. */
export type Backlog = "none" | "more" | "last";

export type Admit = (updates: Update[], me: Me, backlog: Backlog) => Effect[];

/**
 * The step that the bot's promises rest on. One synced transaction marks each update as seen and writes its row and
 * its replies. If it throws, nothing has happened, and the caller must not confirm the updates.
 */
export function createAdmit(ctx: Context): Admit {
  const { store, log } = ctx;
  const key = placeholders("bot", "update_id", "mark");
  const find = store.db
    .select({ at: seen.at })
    .from(seen)
    .where(and(eq(seen.bot, key.bot), eq(seen.update_id, key.update_id), eq(seen.mark, key.mark)))
    .prepare();
  const remember = store.db
    .insert(seen)
    .values({ ...key, ...placeholders("at") })
    .prepare();

  function admitOne(update: Update, me: Me, late: boolean): void {
    const row = { bot: me.id, update_id: update.update_id, mark: markOf(update), at: Date.now() };
    if (find.get(row)) return;
    const event = toEvent(update, me);
    // An update that changes nothing is not stored, so that chatter and floods cost no disk.
    if (event && dispatch(ctx, event, late)) remember.run(row);
  }

  return (updates, me, backlog) => {
    if (updates.length === 0 && backlog === "none") return [];
    const work = (): void => {
      for (const update of updates) {
        // A fault would come again with the update, and hold up every one behind it.
        const drop = (err: unknown): void =>
          log.error({ err, update: update.update_id }, "dropped an update that could not be handled");
        store.isolate(() => admitOne(update, me, backlog !== "none"), drop);
      }
      if (backlog === "last") announceSkipped(ctx);
    };
    return store.record(work, { sync: true });
  };
}
