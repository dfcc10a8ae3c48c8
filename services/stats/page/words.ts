import type { Outcome } from "@telerun/shared/outcome";
import { formatDuration } from "@telerun/shared/time";
import type { Row } from "../src/shapes.ts";

const REASONS: Record<NonNullable<Outcome["reason"]>, string> = {
  exit: "exit code",
  http: "HTTP",
  error: "could not run",
  timeout: "timed out",
  cancelled: "cancelled",
  interrupted: "interrupted: the bot stopped",
  unknown: "no such command",
  mismatch: "the arguments did not fit",
  denied: "not allowed",
  offline: "sent while the bot was offline",
  busy: "too much was waiting",
  rate_limited: "over a rate limit",
  declined: "declined",
  expired: "no answer in time",
};

export function why({ reason, exit_code }: Row): string {
  const words = REASONS[reason as keyof typeof REASONS] ?? reason ?? "";
  return reason === "exit" || reason === "http" ? `${words} ${exit_code ?? ""}`.trim() : words;
}

export function who({ username, userid, source }: Pick<Row, "username" | "userid"> & Partial<Row>): string {
  return source === "schedule" ? "schedule" : username ? `@${username}` : String(userid ?? "");
}

export function took(ms: number | null): string {
  return ms === null ? "–" : formatDuration(ms);
}

/** Rounded down, so that 100% means no failure at all. */
export function percent(rate: number | null): string {
  return rate === null ? "–" : `${Math.floor(rate * 1000) / 10}%`;
}

export function when(iso: string): string {
  const date = new Date(iso);
  if (Number.isNaN(date.getTime())) return iso;
  if (date.toDateString() === new Date().toDateString()) return date.toLocaleTimeString();
  if (date.getFullYear() !== new Date().getFullYear()) return date.toLocaleDateString([], { dateStyle: "medium" });
  return date.toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
}
