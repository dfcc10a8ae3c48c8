import type { Option } from "../../config/model.ts";
import type { Attachment, Origin } from "../../intake/event.ts";
import type { Attempt } from "../../store/history.ts";
import type { Store } from "../../store/store.ts";
import type { Match } from "../match.ts";

const MAX_OPEN = 100;
const MAX_EACH = 10;
/** Listing options runs a command, outside the slots that jobs take. */
const MAX_LISTING = 8;

/** An attempt on its way to running. It lives only in memory, since it may hold secrets, and is replaced, never changed. */
export interface Dialog extends Readonly<Match> {
  readonly token: string;
  readonly attempt: Attempt;
  readonly attachment?: Attachment;
  /** The values that have passed their checks. The next parameter is the one at hand. */
  readonly accepted: string[];
  /** A live choice's options, for the parameter at hand. */
  readonly options?: Option[];
  readonly awaits?: "options" | "answer" | "confirmation" | "approval";
  /** Set once the chat has a post for it: whether that is still the newest message, or has been answered below. */
  readonly post?: "newest" | "answered";
  /** The arguments as they were typed, with secrets masked, and whether they still tell all the values. */
  readonly typed: string;
  readonly isAsTyped: boolean;
  readonly refusals: number;
  /** The answer just given was a sticker, a location or the like. */
  readonly isUnreadable?: boolean;
  /** Ends a listing of options. */
  readonly abort: AbortController;
  readonly confirmed?: boolean;
  readonly approver?: Origin["user"];
}

/** The open dialogs. Changes are a part of the caller's transaction. */
export class Dialogs {
  readonly #store: Store;
  readonly #lifeMs: number;
  readonly #expire: (dialog: Dialog) => void;
  readonly #open = new Map<string, { dialog: Dialog; until: number }>();
  #sweeper: NodeJS.Timeout | undefined;

  constructor(store: Store, lifeMs: number, expire: (dialog: Dialog) => void) {
    this.#store = store;
    this.#lifeMs = lifeMs;
    this.#expire = expire;
  }

  get(token: string): Dialog | undefined {
    const entry = this.#open.get(token);
    return entry && performance.now() < entry.until ? entry.dialog : undefined;
  }

  list(): Dialog[] {
    return [...this.#open.keys()].flatMap((token) => this.get(token) ?? []);
  }

  /** A person's dialogs in one chat and topic. */
  of({ user, chat }: Origin): Dialog[] {
    return this.list().filter(
      ({ attempt: { origin } }) =>
        origin.user.id === user.id && origin.chat.id === chat.id && origin.chat.thread === chat.thread,
    );
  }

  /** One at most, or the same question for each file of an album. */
  questionsFor(origin: Origin): Dialog[] {
    const open = this.of(origin).filter(({ awaits }) => awaits === "answer");
    return open.filter(({ accepted }) => accepted.length === open[0]?.accepted.length);
  }

  /** Others cannot use up the owner's room. */
  hasRoom({ token, attempt, awaits }: Dialog, isOwner: boolean): boolean {
    const listing = this.list().filter((other) => other.awaits === "options" && other.token !== token);
    if (awaits === "options" && !isOwner && listing.length >= MAX_LISTING) return false;
    const own = this.list().filter((other) => other.attempt.origin.user.id === attempt.origin.user.id);
    return this.#open.has(token) || (own.length < MAX_EACH && (isOwner || this.#open.size < MAX_OPEN));
  }

  put(dialog: Dialog): void {
    this.#undoLater(dialog.token);
    this.#open.set(dialog.token, { dialog, until: performance.now() + this.#lifeMs });
    this.#sweeper ??= setInterval(() => this.#sweep(performance.now()), Math.min(this.#lifeMs, 1000));
  }

  remove({ token }: Dialog): void {
    if (!this.#open.has(token)) return;
    this.#undoLater(token);
    this.#open.delete(token);
  }

  close(): void {
    this.#sweep(Number.POSITIVE_INFINITY);
    clearInterval(this.#sweeper);
  }

  #undoLater(token: string): void {
    const before = this.#open.get(token);
    this.#store.onRollback(() => (before ? this.#open.set(token, before) : this.#open.delete(token)));
  }

  #sweep(now: number): void {
    try {
      for (const { dialog, until } of [...this.#open.values()]) {
        if (until <= now) this.#store.commit(() => this.#expire(dialog), { sync: false });
      }
    } catch {
      // The database is away. The next sweep, or the next start, closes what is left.
    }
    if (this.#open.size > 0) return;
    clearInterval(this.#sweeper);
    this.#sweeper = undefined;
  }
}
