import { state } from "@telerun/shared/schema";
import { eq, like } from "drizzle-orm";
import type { Store } from "./store.ts";

/** The small things that the bot remembers across restarts. */
export type StateKey =
  | "owner"
  | `secret:${string}`
  | `fired:${string}`
  | `result:${string}`
  | `process:${number}`
  | "menus"
  | "pairing"
  | `moved:${number}`
  | `was:${number}`;

export function recall(store: Store, key: StateKey): string | undefined {
  return store.db.select().from(state).where(eq(state.key, key)).get()?.value;
}

export function recallAll(store: Store, kind: "process"): { key: StateKey; value: string }[] {
  const rows = store.db
    .select()
    .from(state)
    .where(like(state.key, `${kind}:%`))
    .all();
  return rows as { key: StateKey; value: string }[];
}

export function remember(store: Store, key: StateKey, value: string): void {
  store.db.insert(state).values({ key, value }).onConflictDoUpdate({ target: state.key, set: { value } }).run();
}

export function forget(store: Store, key: StateKey): void {
  store.db.delete(state).where(eq(state.key, key)).run();
}

/** A group that becomes a supergroup gets a new id, while the config goes on naming the old one. */
export function rememberMove(store: Store, from: number, to: number): void {
  remember(store, `moved:${from}`, String(to));
  remember(store, `was:${to}`, String(from));
}

export function currentChat(store: Store, chat: number | string): number | string {
  return typeof chat === "number" && chat < 0 ? Number(recall(store, `moved:${chat}`) ?? chat) : chat;
}
