import { setTimeout as sleep } from "node:timers/promises";

/** Ends early, and quietly, on the signal. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => {});
}
