import { buttons } from "@telerun/shared/schema";
import { eq } from "drizzle-orm";
import type { InlineKeyboardButton } from "grammy/types";
import { buttonId } from "../values/words.ts";
import type { Store } from "./store.ts";

/** Buttons for any command, which work after a restart. A tap goes through the gate as whoever taps. */
export interface Buttons {
  /** A part of the caller's transaction. `command` is as it would be typed. */
  create(label: string, command: string): InlineKeyboardButton;
  commandOf(id: string): string | undefined;
}

export function createButtons({ db }: Store): Buttons {
  return {
    create(text, command) {
      const row = { id: buttonId(command), command, at: Date.now() };
      db.insert(buttons).values(row).onConflictDoUpdate({ target: buttons.id, set: row }).run();
      return { text, callback_data: `b:${row.id}` };
    },
    commandOf: (id) => db.select().from(buttons).where(eq(buttons.id, id)).get()?.command,
  };
}
