import type { Output } from "../actions/action.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../intake/event.ts";
import { recall, remember } from "../store/state.ts";

export function digestOf({ sections }: Output): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  for (const { heading = "", capture } of sections)
    for (const piece of [heading, capture.head(), ...capture.tail()]) hash.update(piece);
  return hash.digest("base64url");
}

/** Whether an outcome is worth a message. Only a schedule's may not be. Notes it for the next time, in the caller's transaction. */
export function isNews({ store }: Context, { schedule }: Origin, isOk: boolean, digest: () => string): boolean {
  if (!schedule || schedule.notify === "always") return true;
  const now = `${isOk ? "ok" : "failing"}${schedule.notify === "change" ? ` ${digest()}` : ""}`;
  const before = recall(store, `result:${schedule.key}`) ?? "ok";
  if (now !== before) remember(store, `result:${schedule.key}`, now);
  return now !== before;
}
