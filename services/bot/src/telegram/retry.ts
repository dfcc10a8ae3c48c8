import { pause } from "../values/pause.ts";
import { backoffMs } from "./backoff.ts";
import { errorCode, retryAfterMs } from "./client.ts";

/** Repeats a call that is safe to repeat, after the wait that Telegram asks for. A refusal is thrown at once. */
export async function withRetries<T>(
  call: () => Promise<T>,
  signal: AbortSignal,
  { tries = Number.POSITIVE_INFINITY, onFailure }: { tries?: number; onFailure?(error: unknown, count: number): void },
): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await call();
    } catch (error) {
      const code = errorCode(error) ?? 500;
      if ((code < 500 && code !== 429) || failures >= tries) throw error;
      onFailure?.(error, failures);
      await pause(retryAfterMs(error) || backoffMs(failures), signal);
      if (signal.aborted) throw error;
    }
  }
}
