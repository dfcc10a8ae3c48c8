import type { Context } from "../context.ts";
import type { Letters } from "../store/letters.ts";
import { currentChat, rememberMove } from "../store/state.ts";
import { backoffMs, pause } from "../telegram/backoff.ts";
import { describeError, movedTo, retryAfterMs } from "../telegram/client.ts";
import { deliver, isRefusal, refusalNotice, withoutFile } from "./deliver.ts";
import type { Letter } from "./letter.ts";

/** How often an upload may fail while Telegram can be reached, before the chat is told in its place. */
const UPLOAD_TRIES = 5;

interface Progress {
  render(): Letter;
  /** What the chat shows now. */
  shown?: string;
}

/** Sends one chat's messages one at a time: the stored ones in order, and progress when there are none. */
export class Lane {
  readonly #ctx: Context;
  readonly #letters: Letters;
  readonly #chat: string;
  readonly #retire: () => void;
  readonly #progress = new Map<number, Progress>();
  readonly #closed = new AbortController();
  #backoff: AbortController | undefined;
  #isAwake = false;
  #isUploading = false;
  #isFailing = false;
  #editsAfter = 0;
  #quietUntil = 0;

  constructor(ctx: Context, letters: Letters, chat: string, retire: () => void) {
    this.#ctx = ctx;
    this.#letters = letters;
    this.#chat = chat;
    this.#retire = retire;
  }

  get isSending(): boolean {
    return (this.#isAwake && !this.#isFailing) || this.#isUploading;
  }

  wake(): void {
    if (!this.#isAwake) void this.#drain();
  }

  show(run: number, render: () => Letter): void {
    if (!this.#progress.has(run)) this.#progress.set(run, { render });
    this.wake();
  }

  hide(run: number): void {
    this.#progress.delete(run);
  }

  retryNow(): void {
    this.#backoff?.abort();
  }

  close(): void {
    this.#closed.abort();
    this.retryNow();
  }

  async #drain(): Promise<void> {
    this.#isAwake = true;
    const { signal } = this.#closed;
    for (let failures = 0; !signal.aborted; ) {
      try {
        const next = this.#letters.first(this.#chat, !this.#isUploading);
        const sending = !next
          ? this.#nextProgress()
          : next.letter.file
            ? this.#startUpload(next.id, next.letter)
            : this.#sendStored(next.id, next.letter);
        if (!sending) break;
        await sending;
        failures = 0;
      } catch (error) {
        if (signal.aborted) break;
        this.#isFailing = true;
        // An outage is logged by the intake. This is for a chat that alone stays stuck.
        if (++failures === 10)
          this.#ctx.log.warn({ chat: this.#chat, cause: describeError(error) }, "replies are waiting");
        this.#backoff = new AbortController();
        const asked = retryAfterMs(error);
        await (asked > 0 ? pause(asked, signal) : pause(backoffMs(failures), this.#backoff.signal));
        this.#isFailing = false;
      }
    }
    this.#isAwake = false;
    if (this.#progress.size === 0 && !this.#isUploading) this.#retire();
  }

  /** Waits for an upload for a moment only. A slow one goes on beside the chat's texts. */
  async #startUpload(id: number, letter: Letter): Promise<void> {
    const ended = new AbortController();
    this.#isUploading = true;
    void this.#upload(id, letter).then(() => {
      this.#isUploading = false;
      ended.abort();
      this.wake();
    });
    await pause(this.#ctx.timing.uploadMs, ended.signal);
  }

  async #upload(id: number, letter: Letter): Promise<void> {
    const { signal } = this.#closed;
    let givenUp: string | undefined;
    for (let failures = 1, ownFailures = 0; !signal.aborted; failures++) {
      try {
        return await this.#sendStored(id, letter, givenUp);
      } catch (error) {
        const asked = retryAfterMs(error);
        // In an outage every call fails, and the file waits like any message.
        const isOwn = !asked && !signal.aborted && (await this.#ctx.telegram.api.getMyCommands().catch(() => false));
        if (isOwn && ++ownFailures === UPLOAD_TRIES)
          givenUp = `${UPLOAD_TRIES} uploads failed (${describeError(error)})`;
        await pause(asked || backoffMs(failures), signal);
      }
    }
  }

  async #sendStored(id: number, stored: Letter, whyNoFile?: string): Promise<void> {
    const letter = this.#readdress(whyNoFile ? withoutFile(stored, whyNoFile) : stored);
    const { store, spool, log } = this.#ctx;
    let message: number | undefined;
    let refusal: string | undefined;
    try {
      message = await this.#deliver(letter);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusal = describeError(error);
      log.warn({ chat: this.#chat, id: letter.run, cause: refusal }, "Telegram refused a message for good");
      const notice = refusalNotice(letter, error);
      message =
        notice &&
        (await this.#deliver(notice).catch((again) => (isRefusal(again) ? undefined : Promise.reject(again))));
    }
    await store.persist(() => {
      this.#letters.remove(id);
      if (letter.post) this.#letters.setPost(letter, letter.post === "keep" ? message : undefined);
      if (refusal) this.#letters.recordRefusal(letter, refusal);
      if (refusal && letter.erase && !/not found/.test(refusal)) {
        const text = [
          "I could not delete this, and it holds a secret. Delete it yourself. In a group, I must be an admin to.",
        ];
        this.#ctx.outbox.send({ to: { ...letter.to, replyTo: letter.erase }, text });
      }
    });
    if (stored.file && !this.#letters.needsFile(stored.file.spool)) await spool.remove(stored.file.spool);
  }

  /** A run's first post goes at once. Edits take turns, well within one a second, or 20 a minute in a group. */
  #nextProgress(): Promise<void> | undefined {
    const now = performance.now();
    if (now < this.#quietUntil) return undefined;
    for (const [run, progress] of this.#progress) {
      if (progress.shown !== undefined && now < this.#editsAfter) continue;
      const letter = this.#readdress(progress.render());
      if (JSON.stringify(letter) === progress.shown) continue;
      progress.shown = JSON.stringify(letter);
      this.#editsAfter = now + this.#ctx.timing.editMs * (this.#chat.startsWith("-") ? 2.5 : 1);
      this.#progress.delete(run);
      this.#progress.set(run, progress);
      return this.#sendProgress(letter, progress);
    }
    return undefined;
  }

  async #sendProgress(letter: Letter, progress: Progress): Promise<void> {
    try {
      const message = await this.#deliver(letter);
      if (message !== this.#letters.postOf(letter))
        await this.#ctx.store.persist(() => this.#letters.setPost(letter, message));
    } catch (error) {
      progress.shown = undefined;
      this.#quietUntil = performance.now() + Math.max(retryAfterMs(error), 5 * this.#ctx.timing.editMs);
    }
  }

  /** Follows a group that has become a supergroup, where its old message ids would mean other messages. */
  #readdress(letter: Letter): Letter {
    const chat = currentChat(this.#ctx.store, letter.to.chat);
    if (chat === letter.to.chat) return letter;
    return letter.erase
      ? { to: { chat }, text: ["I could not delete a message that holds a secret. Delete it yourself."] }
      : { ...letter, to: { chat } };
  }

  async #deliver(letter: Letter): Promise<number | undefined> {
    const { store, spool, telegram } = this.#ctx;
    try {
      return await deliver(telegram.api, spool, letter, this.#letters.postOf(letter));
    } catch (error) {
      const to = movedTo(error);
      if (to) await store.persist(() => rememberMove(store, Number(letter.to.chat), to));
      throw error;
    }
  }
}
