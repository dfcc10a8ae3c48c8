import { STATUSES, statusWord } from "@telerun/shared/outcome";
import type { Counts, Figures } from "../shapes.ts";

export function noCounts(): Counts {
  return { run: 0, failed: 0, invalid: 0, skipped: 0, running: 0 };
}

export function addCounts(sum: Counts, more: Counts, sign = 1): void {
  for (const status of STATUSES) sum[status] += sign * more[status];
}

export interface Rows {
  status: number;
  bound: number | null;
  count: number;
  sum: number | null;
}

type Bin = [count: number, sum: number];

/** Adds up summaries, or rows, into figures. */
export class Tally {
  readonly counts: Counts = noCounts();
  readonly #bins = new Map<string, Bin>();

  /** `durations` is one summary's JSON, or several joined by commas. With `sign` -1, takes them away. */
  add(counts: Counts, durations: string | null, sign: number): void {
    addCounts(this.counts, counts, sign);
    for (const bins of JSON.parse(`[${durations ?? ""}]`) as Record<string, Bin>[]) {
      for (const name in bins) {
        const [bin, known] = [bins[name] as Bin, this.#bins.get(name)];
        if (!known) this.#bins.set(name, [sign * bin[0], sign * bin[1]]);
        else {
          known[0] += sign * bin[0];
          known[1] += sign * bin[1];
        }
      }
    }
  }

  /** Adds rows of one status and one bin. A negative count takes them away. */
  addRows({ status, bound, count, sum }: Rows): void {
    this.counts[statusWord(status)] += count;
    if (bound === null) return;
    const [before, total] = this.#bins.get(`ms${bound}`) ?? [0, 0];
    this.#bins.set(`ms${bound}`, [before + count, total + (sum ?? 0)]);
  }

  get total(): number {
    return STATUSES.reduce((sum, status) => sum + this.counts[status], 0);
  }

  /** From the shortest durations to the longest. */
  bins(): { bound: number; count: number; sum: number }[] {
    return [...this.#bins]
      .map(([name, [count, sum]]) => ({ bound: Number(name.slice(2)), count, sum }))
      .sort((a, b) => a.bound - b.bound);
  }

  figures(): Figures {
    const { run, failed } = this.counts;
    const bins = this.bins();
    // The mean of the bin that holds the rank: exact where a bin holds one value, and never outside the bin.
    const percentile = (share: number): number | null => {
      let rank = Math.ceil(share * bins.reduce((sum, { count }) => sum + count, 0));
      for (const { count, sum } of bins) {
        rank -= count;
        if (count > 0 && rank <= 0) return Math.round(sum / count);
      }
      return null;
    };
    return {
      total: this.total,
      by_status: { ...this.counts },
      success_rate: run + failed > 0 ? run / (run + failed) : null,
      duration_ms: { p50: percentile(0.5), p95: percentile(0.95) },
    };
  }
}
