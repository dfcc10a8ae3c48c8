// Run again. Each offer is a row that its tap deletes, so it works once, and also after a restart.

import { retries } from "@telerun/shared/schema";
import { eq } from "drizzle-orm";
import type { InlineKeyboardButton } from "grammy/types";
import { isListed } from "../access/access.ts";
import type { Attempt, RerunOffer } from "../model/attempt.ts";
import type { LiveConfig } from "../model/config.ts";
import { newToken } from "../values/words.ts";
import type { Store } from "./store.ts";

export interface Reruns {
  /** The button, or none for an attempt that cannot be run again. */
  offer(attempt: Attempt, label?: string): InlineKeyboardButton[];
  find(run: number, token: string): RerunOffer | undefined;
  remove(run: number): void;
}

export function createReruns({ db }: Store, live: LiveConfig): Reruns {
  return {
    offer({ id, origin: { user, chat, client }, rerun }, text = "Run again") {
      // A tap counts only in a chat where the bot takes commands.
      if (!rerun || client || !isListed(live.config, { user, chat })) return [];
      const row = { run: id, token: newToken(), user: user.id, chat: chat.id, wish: JSON.stringify(rerun) };
      db.insert(retries).values(row).onConflictDoUpdate({ target: retries.run, set: row }).run();
      return [{ text, callback_data: `r:${id}:${row.token}` }];
    },
    find(run, token) {
      const row = db.select().from(retries).where(eq(retries.run, run)).get();
      return row?.token === token ? { ...row, invocation: JSON.parse(row.wish) } : undefined;
    },
    remove: (run) => void db.delete(retries).where(eq(retries.run, run)).run(),
  };
}
