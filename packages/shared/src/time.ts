/** The form of `history.tstamp`, which sorts as text. Not by `toISOString`, which maps in 4 MB of time zones. */
export function toTstamp(ms: number): string {
  const at = new Date(ms);
  const year = at.getUTCFullYear();
  if (!(year >= 1000 && year <= 9999)) return at.toISOString().replace("T", " ").slice(0, -1);
  const padded = (parts: number[]): string[] => parts.map((part) => String(part).padStart(2, "0"));
  const date = padded([year, at.getUTCMonth() + 1, at.getUTCDate()]).join("-");
  const time = padded([at.getUTCHours(), at.getUTCMinutes(), at.getUTCSeconds()]).join(":");
  return `${date} ${time}.${String(at.getUTCMilliseconds()).padStart(3, "0")}`;
}

/** For comparing with `history.tstamp`. It has no milliseconds, as a row from the sqlite3 shell has none. */
export function secondsToTstamp(seconds: number): string {
  return toTstamp(seconds * 1000).slice(0, 19);
}

/** Also reads what a user may have inserted by hand. NaN if it is no time. */
export function parseTstamp(text: string): number {
  const iso = String(text).replace(" ", "T");
  return Date.parse(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso);
}

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 9950) return `${Number((ms / 1000).toFixed(1))} s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 60) return `${seconds} s`;
  const pair = (large: number, unit: string, small: number, subunit: string): string =>
    `${Math.floor(large)} ${unit}${small >= 1 ? ` ${Math.floor(small)} ${subunit}` : ""}`;
  if (seconds < 3600) return pair(seconds / 60, "min", seconds % 60, "s");
  if (seconds < 86_400) return pair(seconds / 3600, "h", (seconds / 60) % 60, "min");
  return pair(seconds / 86_400, "d", (seconds / 3600) % 24, "h");
}
