// Takes an attempt through its values, its confirmation and its approval to its start, stopping wherever it must wait.

import { formatDuration } from "@telerun/shared/time";
import type { Parameter } from "../../config/model.ts";
import type { Context } from "../../context.ts";
import { tooLargeToFetch } from "../../runs/attachment.ts";
import { MAX_WAITING } from "../../runs/jobs.ts";
import { checkValue, type Verdict } from "../../values/parameter.ts";
import { currentVersion, hasAccess, isOwner, mayRun } from "../access.ts";
import type { Match } from "../match.ts";
import { type Request, record, response } from "../request.ts";
import { newToken } from "../retry.ts";
import type { Dialog } from "./dialogs.ts";
import { closePosts, end, restate } from "./ending.ts";
import { loadOptions } from "./options.ts";
import { askApproval, askConfirmation, askValue } from "./prompts.ts";
import { redactorFor, secretsOf, valuesOf } from "./values.ts";

const MAX_REFUSALS = 5;

export function begin(ctx: Context, request: Request, found: Match): true {
  const attempt = record(ctx, request, { status: "running" });
  const takesFile = found.command.parameters.some(({ type }) => type === "file");
  const dialog = {
    ...found,
    token: newToken(),
    attempt,
    attachment: takesFile ? request.attachment : undefined,
    accepted: [],
    refusals: 0,
    isAsTyped: !takesFile,
    typed: attempt.args,
    abort: new AbortController(),
  };
  // Checked at the start as well, so that nobody answers questions for nothing.
  if (!isOverRate(ctx, dialog, "wait")) advance(ctx, dialog);
  return true;
}

/** Goes on after a wait, under the config as it is now. */
export function resume(ctx: Context, dialog: Dialog): void {
  const command = currentVersion(ctx.config, dialog.command);
  if (!command)
    end(ctx, dialog, { status: "skipped", reason: "expired" }, "The command has changed since. Send it again.");
  else if (!mayRun(ctx.config, command, dialog.attempt.origin))
    end(ctx, dialog, { status: "invalid", reason: "denied" }, response(ctx, "denied", command.name));
  else advance(ctx, { ...dialog, command });
}

function advance(ctx: Context, dialog: Dialog): void {
  const { command, accepted } = dialog;
  const parameter = command.parameters[accepted.length];
  if (parameter) advanceValue(ctx, dialog, parameter);
  else if (command.confirm && !dialog.confirmed) wait(ctx, { ...dialog, awaits: "confirmation" }, askConfirmation);
  else if (command.approvers && !dialog.approver) seekApproval(ctx, dialog);
  else launch(ctx, dialog);
}

function advanceValue(ctx: Context, dialog: Dialog, parameter: Parameter): void {
  const verdict = judge(ctx, dialog, parameter);
  const reason =
    typeof verdict === "object" && verdict.reason ? redactorFor(ctx, dialog).text(verdict.reason) : undefined;
  // An answer must have one question to belong to, and the person means the newer.
  const { origin } = dialog.attempt;
  const rivals = ctx.dialogs
    .of(origin)
    .filter(({ token, awaits }) => awaits === "answer" && token !== dialog.token)
    .filter(({ attempt }) => !origin.album || attempt.origin.album !== origin.album);
  if (verdict === "needs options") {
    wait(ctx, { ...dialog, awaits: "options" }, loadOptions);
  } else if (verdict && verdict.reason === undefined) {
    advance(ctx, {
      ...dialog,
      accepted: [...dialog.accepted, verdict.value],
      options: undefined,
      awaits: undefined,
      refusals: 0,
    });
  } else if (verdict && (dialog.awaits !== "answer" || dialog.refusals >= MAX_REFUSALS)) {
    end(
      ctx,
      dialog,
      { status: "invalid", reason: "mismatch" },
      `${response(ctx, "invalid", dialog.command.name)}\n${parameter.label} ${reason}.`,
    );
  } else if (rivals.some(({ attempt }) => attempt.id > dialog.attempt.id)) {
    giveWay(ctx, dialog);
  } else {
    for (const rival of rivals) giveWay(ctx, rival);
    const given = Object.assign([...dialog.given], { [dialog.accepted.length]: undefined });
    const attachment = parameter.type === "file" ? undefined : dialog.attachment;
    const asking = {
      ...dialog,
      given,
      attachment,
      awaits: "answer",
      isUnreadable: false,
      refusals: dialog.refusals + (verdict ? 1 : 0),
    } as const;
    wait(ctx, asking, (_, held) => askValue(ctx, held, { reason }));
  }
}

function giveWay(ctx: Context, dialog: Dialog): void {
  end(ctx, dialog, { status: "skipped", reason: "declined" }, "Cancelled, for a newer command.");
}

/** Undefined if there is no value yet. */
function judge(
  ctx: Context,
  { given, accepted, attachment, options, ask, isUnreadable }: Dialog,
  parameter: Parameter,
): Verdict | "needs options" | undefined {
  const text = given[accepted.length];
  if (parameter.type === "file") {
    if (!attachment) return text === undefined && !isUnreadable ? undefined : { reason: "must be a file" };
    const reason = tooLargeToFetch(ctx, attachment);
    return reason ? { reason } : checkValue(parameter, attachment.name);
  }
  if (isUnreadable) return { reason: parameter.type === "choice" ? "must be one of the options" : "must be typed" };
  if (text === undefined && parameter.fallback !== undefined && !ask?.includes(accepted.length))
    return { value: parameter.fallback };
  if (parameter.source && !options) return "needs options";
  return text === undefined ? undefined : checkValue(parameter, text, options);
}

function seekApproval(ctx: Context, dialog: Dialog): void {
  const { config } = ctx;
  const { ids = [], owner } = dialog.command.approvers ?? {};
  const { user, chat } = dialog.attempt.origin;
  const others = [...new Set([...ids, ...(owner && config.ownerId ? [config.ownerId] : [])])].filter(
    (id) => id !== user.id,
  );
  const audience = others.filter((id) => id > 0 && hasAccess(config, { user: { id }, chat: { id, isPrivate: true } }));
  if (audience.length === 0 && (chat.isPrivate || others.length === 0)) {
    end(
      ctx,
      dialog,
      { status: "invalid", reason: "denied" },
      "It needs a yes from a second person, and no other approver has access.",
    );
  } else wait(ctx, { ...dialog, attempt: { ...dialog.attempt, audience }, awaits: "approval" }, askApproval);
}

/** `ask` sends the question, or starts what the dialog waits for. */
function wait(ctx: Context, dialog: Dialog, ask: (ctx: Context, dialog: Dialog) => void): void {
  if (!ctx.dialogs.hasRoom(dialog, isOwner(ctx.config, dialog.attempt.origin))) {
    const alone = { ...dialog, attempt: { ...dialog.attempt, audience: [] } };
    end(
      ctx,
      alone,
      { status: "skipped", reason: "busy" },
      "Skipped: too many questions are open. Answer them, or send /cancel.",
    );
    return;
  }
  const held = restate(ctx, dialog);
  ctx.history.owe(held.attempt, "asking");
  ctx.dialogs.put(held.awaits === "options" ? held : { ...held, post: "newest" });
  ask(ctx, held);
}

function isOverRate(ctx: Context, dialog: Dialog, how: "wait" | "take"): boolean {
  const { key, rate } = dialog.command;
  const ms = rate ? ctx.rates[how](`command ${key}`, rate) : 0;
  if (ms > 0)
    end(
      ctx,
      dialog,
      { status: "skipped", reason: "rate_limited" },
      `Skipped: its limit is ${rate?.text}. Try again in ${formatDuration(ms)}.`,
    );
  return ms > 0;
}

function launch(ctx: Context, ready: Dialog): void {
  if (!ctx.jobs.accepts(ready.command)) {
    end(
      ctx,
      ready,
      { status: "skipped", reason: "busy" },
      `Skipped: ${MAX_WAITING} commands are waiting already. Try again later.`,
    );
    return;
  }
  if (isOverRate(ctx, ready, "take")) return;
  const dialog = restate(ctx, ready);
  const { attempt, command, attachment, approver } = dialog;
  ctx.dialogs.remove(dialog);
  if (approver) ctx.history.amend(attempt, approver.id);
  if (dialog.post)
    closePosts(ctx, attempt, approver ? `Approved by ${approver.name}.` : dialog.confirmed ? "Confirmed." : "");
  ctx.jobs.submit({ attempt, command, attachment, values: valuesOf(dialog), secrets: secretsOf(dialog) });
}
