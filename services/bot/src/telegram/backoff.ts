const LONGEST_MS = 30_000;

/** The wait after so many failures in a row: doubling to 30 s, with jitter. */
export function backoffMs(failures: number): number {
  return Math.min(125 * 2 ** failures, LONGEST_MS) * (0.5 + Math.random() / 2);
}
