import { uptime } from "node:os";

/** Milliseconds on a clock that cannot be set, and that goes on while the machine sleeps. */
export function steadyNow(): number {
  return uptime() * 1000;
}

/** Telegram's time, as its answers tell it. A Pi has no battery clock, so its own can be wrong by any amount. */
export class TelegramClock {
  #offset: number | undefined;

  get isSet(): boolean {
    return this.#offset !== undefined;
  }

  /** `time` is in ms since 1970. It is never ahead, since the answer took time to arrive. */
  set(time: number): void {
    if (time > 0) this.#offset = time - steadyNow();
  }

  /** The machine's own time stands in until an answer has told one. */
  now(): number {
    return this.#offset === undefined ? Date.now() : steadyNow() + this.#offset;
  }
}
