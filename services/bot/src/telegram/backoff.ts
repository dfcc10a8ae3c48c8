import { setTimeout as sleep } from "node:timers/promises";

const LONGEST_MS = 30_000;

/** The wait after so many failures in a row: doubling to 30 s, with jitter. */
export function backoffMs(failures: number): number {
  return Math.min(125 * 2 ** failures, LONGEST_MS) * (0.5 + Math.random() / 2);
}

/** Ends early, and quietly, on the signal. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => {});
}
