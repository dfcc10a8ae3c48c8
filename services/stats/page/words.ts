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

const WAITS: Record<NonNullable<Row["waiting_for"]>, string> = {
  answer: "for an answer",
  confirmation: "for confirmation",
  approval: "for approval",
  slot: "for its turn",
};

export function why({ reason, exit_code, waiting_for }: Row): string {
  if (waiting_for) return `waiting ${WAITS[waiting_for] ?? ""}`;
  const words = REASONS[reason as keyof typeof REASONS] ?? reason ?? "";
  return reason === "exit" || reason === "http" ? `${words} ${exit_code ?? ""}`.trim() : words;
}

export function who({ username, userid, source }: Pick<Row, "username" | "userid"> & Partial<Row>): string {
  if (source === "client") return `client ${username}`;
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

/** How far off a time is, to the minute. */
export function relative(iso: string): string {
  const ms = Date.parse(iso) - Date.now();
  if (Number.isNaN(ms)) return iso;
  const minutes = Math.floor(Math.abs(ms) / 60_000);
  const span = minutes === 0 ? "under a minute" : formatDuration(minutes * 60_000);
  return ms > 0 ? `in ${span}` : `${span} ago`;
}

/** The API's "running" covers both. */
export function statusLabel(status: Row["status"]): string {
  return status === "running" ? "running or waiting" : status;
}
