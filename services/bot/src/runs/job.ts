import type { Redactor } from "@telerun/shared/redact";
import type { Failure, Output } from "../actions/action.ts";
import type { Command } from "../config/model.ts";
import type { Context } from "../context.ts";
import type { Attachment } from "../intake/event.ts";
import type { Attempt } from "../store/history.ts";
import type { Values } from "../values/template.ts";

/** A command that has passed every check. */
export interface Order {
  attempt: Attempt;
  command: Command;
  values: Values;
  secrets: string[];
  attachment: Attachment | undefined;
}

export interface Job extends Order {
  state: "waiting" | "running" | "ended";
  readonly output: Output;
  /** Its reason is a Failure. */
  readonly abort: AbortController;
  /** Times on `performance.now()`. */
  readonly submitted: number;
  started: number;
  ticker?: NodeJS.Timeout;
}

export const STOPPING: Failure = { reason: "interrupted", detail: "interrupted because the bot was stopped" };

export function redactorOf({ redact }: Context, { secrets }: Job): Redactor {
  return redact.with(secrets);
}
