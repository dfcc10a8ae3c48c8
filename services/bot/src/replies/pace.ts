/** Messages in each period. Telegram takes 20 a minute in a group, and makes a bot that goes past that wait it out. */
const SHARE = { private: 30, group: 12 };

/** Holds a chat's background messages to a share of Telegram's rate, so that a reply finds room. */
export class Pace {
  readonly #periodMs: number;
  readonly #share: number;
  /** When each of the latest turns runs out. */
  #turns: number[] = [];

  constructor(chat: string, periodMs: number) {
    this.#periodMs = periodMs;
    this.#share = Number(chat) > 0 ? SHARE.private : SHARE.group;
  }

  get hasRoom(): boolean {
    return this.#open().length < this.#share;
  }

  /** How long until the oldest turn runs out. Undefined if none is open. */
  get nextMs(): number | undefined {
    const [oldest] = this.#open();
    return oldest && oldest - performance.now();
  }

  take(): void {
    this.#turns.push(performance.now() + this.#periodMs);
  }

  #open(): number[] {
    this.#turns = this.#turns.filter((until) => until > performance.now());
    return this.#turns;
  }
}
