// An album arrives as a message for each file. One of them has the caption, and it need not be the first.
import type { Origin, Said } from "../intake/event.ts";
import type { Store } from "../store/store.ts";
import type { Wish } from "./request.ts";

const LIFE_MS = 600_000;

export interface Album {
  /** Set once a message has said what the album is for. Null if that takes no file, and so runs only once. */
  readonly wish?: Wish | null;
  /** The messages that came before that. */
  readonly early: readonly { event: Said; late: boolean }[];
}

function keyOf({ chat, user, album }: Origin): string {
  return `${chat.id}:${user.id}:${album}`;
}

/** In memory, since a caption may hold a secret. Changes are a part of the caller's transaction. */
export class Albums {
  readonly #store: Store;
  readonly #albums = new Map<string, Album>();

  constructor(store: Store) {
    this.#store = store;
  }

  of(origin: Origin): Album | undefined {
    return this.#albums.get(keyOf(origin));
  }

  put(origin: Origin, album: Album): void {
    const key = keyOf(origin);
    const before = this.#albums.get(key);
    this.#albums.set(key, album);
    this.#store.onRollback(() => (before ? this.#albums.set(key, before) : this.#albums.delete(key)));
    if (!before) this.#store.after(() => setTimeout(() => this.#albums.delete(key), LIFE_MS).unref());
  }
}
