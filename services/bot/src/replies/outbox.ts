import { outbox } from "@telerun/shared/schema";
import { eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { backoffMs, pause } from "../telegram/backoff.ts";
import { describeError, errorCode, retryAfterMs } from "../telegram/client.ts";
import type { Letter } from "./letter.ts";
import { mapText, paginate, toEntities } from "./text.ts";

/** Stores messages with the work that caused them, and sends them in order for each chat. */
export class Outbox {
  readonly #ctx: () => Context;
  readonly #lanes = new Set<string>();
  #waiting = new AbortController();

  constructor(ctx: () => Context) {
    this.#ctx = ctx;
  }

  send(letter: Letter): void {
    const { store, redact } = this.#ctx();
    const chat = String(letter.to.chat);
    for (const text of paginate(mapText(letter.text, redact.text))) {
      store.db
        .insert(outbox)
        .values({ chat, letter: JSON.stringify({ ...letter, text }) })
        .run();
    }
    store.after(() => void this.#drain(chat));
  }

  resume(): void {
    for (const { chat } of this.#ctx().store.db.selectDistinct({ chat: outbox.chat }).from(outbox).all())
      void this.#drain(chat);
  }

  retryNow(): void {
    this.#waiting.abort();
    this.#waiting = new AbortController();
  }

  async #drain(chat: string): Promise<void> {
    if (this.#lanes.has(chat)) return;
    this.#lanes.add(chat);
    const { store, telegram, log } = this.#ctx();
    for (let failures = 0; store.db.$client.open; ) {
      const row = store.db.select().from(outbox).where(eq(outbox.chat, chat)).orderBy(outbox.id).get();
      if (!row) break;
      const { to, text: parts } = JSON.parse(row.letter) as Letter;
      const { text, entities } = toEntities(parts);
      const reply_parameters = to.replyTo ? { message_id: to.replyTo, allow_sending_without_reply: true } : undefined;
      try {
        await telegram.api.sendMessage(to.chat, text, { entities, message_thread_id: to.thread, reply_parameters });
      } catch (error) {
        if (errorCode(error) !== 400 && errorCode(error) !== 403) {
          await pause(Math.max(retryAfterMs(error), backoffMs(++failures)), this.#waiting.signal);
          continue;
        }
        log.warn({ chat, cause: describeError(error) }, "Telegram refused a message");
      }
      failures = 0;
      await store.persist(() => store.db.delete(outbox).where(eq(outbox.id, row.id)).run());
    }
    this.#lanes.delete(chat);
  }
}
