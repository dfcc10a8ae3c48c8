// Which updates are too old to act on: those that waited in Telegram's queue, and messages whose date says so.
import type { Api } from "grammy";
import type { Update } from "grammy/types";
import type { ApiSignal } from "../telegram/client.ts";
import { steadyNow, type TelegramClock } from "../telegram/clock.ts";

/**
 * How many updates wait now. A poll cannot tell: the server may give one update of many, or wait for a new one. Without
 * a count, all is backlog until a poll comes back empty.
 */
export function countWaiting(api: Api, signal: AbortSignal): Promise<{ count: number; hasWebhook: boolean }> {
  const unknown = Number.POSITIVE_INFINITY;
  return api.getWebhookInfo(signal as ApiSignal).then(
    (info) => ({ count: info.pending_update_count ?? unknown, hasWebhook: Boolean(info.url) }),
    () => ({ count: unknown, hasWebhook: true }),
  );
}

/** How many of the backlog are still to come after this batch. Some may have expired, so an empty batch ends it. */
export function leftAfter(backlog: number, batch: Update[]): number {
  return batch.length === 0 ? 0 : Math.max(backlog - batch.length, 0);
}

export interface AgeLimit {
  clock: TelegramClock;
  staleAfterMs: number;
  /** When the bot started, on the steady clock. */
  startedAt: number;
  /** Allows for dates in whole seconds, and for a slow delivery. */
  graceMs: number;
}

/** Whether a message was sent longer ago than `stale_after`, or before the bot started. A tap has no date. */
export function isTooOld({ message, channel_post }: Update, limit: AgeLimit): boolean {
  const { clock, staleAfterMs, startedAt, graceMs } = limit;
  const date = (message ?? channel_post)?.date;
  // The machine's own clock is not trusted to the second.
  const maxAge = clock.isSet ? Math.min(staleAfterMs, steadyNow() - startedAt) : staleAfterMs;
  return date !== undefined && clock.now() - (date + 1) * 1000 > maxAge + graceMs;
}
