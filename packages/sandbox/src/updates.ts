import { ApiError, type Update } from "./model.ts";

export interface PollRequest {
  offset?: number;
  limit?: number;
  timeout?: number;
  allowed_updates?: string[];
}

const MAX_ANSWER = 4 * 2 ** 20;
const TAP_LIFE_MS = 150_000;
const MESSAGE_LIFE_MS = 86_400_000;

/** Updates wait here until a poll with a higher offset confirms them, or until they expire. */
export class UpdateQueue {
  pending: Update[] = [];
  /** Tests lower this, as Telegram may after an idle week. */
  nextId = 1000 + Math.floor(Math.random() * 1e9);
  #allowed: string[] = [];
  #waiting: ((error?: ApiError) => void) | undefined;
  #lastPoll = { offset: -1, at: 0 };
  readonly #arrivals = new WeakMap<Update, number>();
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** What is pending and has not expired. */
  current(): Update[] {
    const life = (update: Update): number => (update.callback_query ? TAP_LIFE_MS : MESSAGE_LIFE_MS);
    this.pending = this.pending.filter((update) => this.#now() - (this.#arrivals.get(update) ?? 0) < life(update));
    return this.pending;
  }

  get isPolled(): boolean {
    return this.#waiting !== undefined;
  }

  push(body: object): Update {
    const update = { update_id: this.nextId++, ...body };
    if (this.#allowed.length === 0 || this.#allowed.some((kind) => kind in body)) this.deliver(update);
    return update;
  }

  /** Queues an update under the id that it has, which for an old one is a redelivery. */
  deliver(update: Update): void {
    this.#arrivals.set(update, this.#now());
    this.pending.push(update);
    this.pending.sort((a, b) => a.update_id - b.update_id);
    this.#waiting?.();
  }

  async poll(request: PollRequest, signal: AbortSignal): Promise<Update[]> {
    const { offset = 0 } = request;
    // The server slows down a client that seems to be stuck in a loop.
    const sinceSame =
      offset === this.#lastPoll.offset ? performance.now() - this.#lastPoll.at : Number.POSITIVE_INFINITY;
    const limit = sinceSame < 500 ? 1 : Math.min(Math.max(request.limit ?? 100, 1), 100);
    const timeout = Math.min(Math.max(request.timeout ?? 0, sinceSame < 3000 ? 3 : 0), 50);
    this.#lastPoll = { offset, at: performance.now() };
    this.#allowed = request.allowed_updates ?? this.#allowed;
    this.interrupt("terminated by other getUpdates request; make sure that only one bot instance is running");
    this.pending = this.current().filter((update) => update.update_id >= offset);
    if (this.pending.length === 0 && timeout > 0) await this.#wait(timeout * 1000, signal);
    let size = 0;
    return this.pending.slice(0, limit).filter((update, index) => {
      size += Buffer.byteLength(JSON.stringify(update));
      return index === 0 || size <= MAX_ANSWER;
    });
  }

  interrupt(why: string): void {
    this.#waiting?.(new ApiError(409, `Conflict: ${why}`));
  }

  #wait(ms: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const wake = (error?: ApiError): void => {
        clearTimeout(timer);
        if (this.#waiting === wake) this.#waiting = undefined;
        if (error) reject(error);
        else resolve();
      };
      const timer = setTimeout(wake, ms);
      signal.addEventListener("abort", () => wake(), { once: true });
      this.#waiting = wake;
    });
  }
}
