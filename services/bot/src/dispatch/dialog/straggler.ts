// A secret that is sent after its question has closed must not stay in the chat, nor be taken for a trigger.
import type { Context } from "../../context.ts";
import type { Origin } from "../../intake/event.ts";
import { forget, recall, remember } from "../../store/state.ts";
import { erase, tell } from "../request.ts";

const WATCH_MS = 3_600_000;

function keyOf({ chat, user }: Origin): `secret:${string}` {
  return `secret:${chat.id}:${user.id}`;
}

export function expectStraggler({ store }: Context, origin: Origin): void {
  remember(store, keyOf(origin), String(Date.now()));
}

/** False unless this is the person's first plain message since a question for a secret expired. */
export function catchStraggler(ctx: Context, origin: Origin): boolean {
  const since = recall(ctx.store, keyOf(origin));
  if (since === undefined) return false;
  forget(ctx.store, keyOf(origin));
  if (Date.now() - Number(since) > WATCH_MS) return false;
  erase(ctx, origin);
  return tell(ctx, origin, [
    "My question had expired, so I deleted that in case it was the secret. Send the command again.",
  ]);
}
