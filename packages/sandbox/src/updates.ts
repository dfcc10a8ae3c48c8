import { ApiError, type Update } from "./model.ts";

export interface PollRequest {
  offset?: number;
  limit?: number;
  timeout?: number;
  allowed_updates?: string[];
}

/** Updates wait here until a poll with a higher offset confirms them. */
export class UpdateQueue {
  pending: Update[] = [];
  /** Tests lower this, as Telegram may after an idle week. */
  nextId = 1000 + Math.floor(Math.random() * 1e9);
  #allowed: string[] = [];
  #waiting: ((error?: ApiError) => void) | undefined;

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
    this.pending.push(update);
    this.pending.sort((a, b) => a.update_id - b.update_id);
    this.#waiting?.();
  }

  async poll(request: PollRequest, signal: AbortSignal): Promise<Update[]> {
    const { offset = 0, limit = 100, timeout = 0 } = request;
    this.#allowed = request.allowed_updates ?? this.#allowed;
    this.interrupt("terminated by other getUpdates request; make sure that only one bot instance is running");
    this.pending = this.pending.filter((update) => update.update_id >= offset);
    if (this.pending.length === 0 && timeout > 0) await this.#wait(Math.min(timeout, 50) * 1000, signal);
    return this.pending.slice(0, Math.min(Math.max(limit, 1), 100));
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
