import type { Context } from "../context.ts";
import { createLetters, type Letters } from "../store/letters.ts";
import type { Store } from "../store/store.ts";
import { pause } from "../telegram/backoff.ts";
import { Lane } from "./lane.ts";
import type { Content, Letter } from "./letter.ts";
import { mapText, paginate } from "./text.ts";

/** Stores messages along with the work that caused them. Each chat has a lane that sends them, so none delays another. */
export class Outbox {
  readonly #ctx: () => Context;
  readonly #letters: Letters;
  readonly #lanes = new Map<string, Lane>();

  constructor(ctx: () => Context, store: Store) {
    this.#ctx = ctx;
    this.#letters = createLetters(store);
  }

  get depth(): number {
    return this.#letters.count();
  }

  /** A part of the caller's transaction. A text too long for one message becomes several. */
  send(letter: Letter): void {
    const { store, redact } = this.#ctx();
    const { to, markup, run } = letter;
    // A keyboard in a group reaches only whom its message replies to or mentions.
    if (to.user && markup && "keyboard" in markup) {
      const mention = ["For ", { mention: to.user.name, id: to.user.id }];
      const unnamed = { ...to, user: undefined };
      const isPlain = !letter.html && !letter.file;
      if (!isPlain) this.send({ ...letter, to: unnamed, markup: undefined });
      this.send({
        ...(isPlain ? letter : { run, markup }),
        to: unnamed,
        text: isPlain ? [...letter.text, "\n", ...mention] : mention,
      });
      return;
    }
    const pages = paginate(mapText(letter.text, redact.text));
    const text = pages.pop() ?? [];
    for (const page of pages) this.#letters.add({ to: letter.to, run: letter.run, text: page });
    this.#letters.add({ ...letter, text });
    store.after(() => this.#lane(letter.to.chat).wake());
  }

  /** Removes the files of contents that were rendered and then not sent. */
  discardUnsent(contents: Content[]): void {
    const { store, spool } = this.#ctx();
    for (const { file } of contents)
      if (file && !this.#letters.needsFile(file.spool)) store.after(() => void spool.remove(file.spool));
  }

  /** Shows a run's progress as far as Telegram's rates allow. It is never stored, since only the newest matters. */
  show(chat: number, run: number, render: () => Letter): void {
    this.#lane(chat).show(run, render);
  }

  hide(chat: number, run: number): void {
    this.#lanes.get(String(chat))?.hide(run);
  }

  /** Takes up what an earlier process left. */
  resume(): void {
    this.#ctx().spool.sweep((id) => this.#letters.needsFile(id));
    for (const chat of this.#letters.chats()) this.#lane(chat).wake();
  }

  /** Ends the back-offs, once something else has shown that Telegram is there. */
  retryNow(): void {
    for (const lane of this.#lanes.values()) lane.retryNow();
  }

  /** Gives the lanes a moment to finish. What is left goes out after the next start. */
  async close(graceMs: number): Promise<void> {
    const deadline = AbortSignal.timeout(graceMs);
    const lanes = this.#lanes;
    while (!deadline.aborted && [...lanes.values()].some((lane) => lane.isSending)) await pause(10, deadline);
    for (const lane of lanes.values()) lane.close();
  }

  #lane(chat: number | string): Lane {
    const key = String(chat);
    const lane = this.#lanes.get(key) ?? new Lane(this.#ctx(), this.#letters, key, () => this.#lanes.delete(key));
    this.#lanes.set(key, lane);
    return lane;
  }
}
