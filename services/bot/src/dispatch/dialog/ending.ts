import type { Outcome } from "@telerun/shared/outcome";

import type { Context } from "../../context.ts";
import { addressOf } from "../../replies/letter.ts";
import { clip } from "../../replies/text.ts";
import { isNews } from "../../runs/notify.ts";
import { type Attempt, commandLine } from "../../store/history.ts";
import { toPreset } from "../retry.ts";
import type { Dialog } from "./dialogs.ts";
import { expectStraggler } from "./straggler.ts";
import { redactorFor, shownValues } from "./values.ts";

/** Brings the row's arguments up to date with the answers, and notes how to run it again. Neither holds a secret. */
export function restate(ctx: Context, dialog: Dialog): Dialog {
  const { attempt, command, attachment, typed, accepted, awaits } = dialog;
  const isCaptured = (index: number): boolean =>
    command.regex?.places.includes(index) || command.parameters[index]?.type === "group";
  const answers = shownValues(ctx, dialog).flatMap(({ value }, index) =>
    value === "" || isCaptured(index) ? [] : [/\s/.test(value) ? `"${value}"` : value],
  );
  const args = dialog.isAsTyped ? typed : [...(command.regex ? [typed] : []), ...answers].join(" ").trim();

  const redact = redactorFor(ctx, dialog);
  const withheld = [...dialog.given.entries()].flatMap(([index, text = ""]) =>
    redact.text(text) === text ? [] : [index],
  );
  const ask = [...new Set([...(dialog.ask ?? []), ...withheld])];
  const given = dialog.given.map((text, index) => (ask.includes(index) ? undefined : text));
  // What a regex captured cannot be asked for, so if that held a secret the command cannot be run again.
  const wish = ask.some(isCaptured)
    ? undefined
    : { name: attempt.name, args: typed, attachment, preset: toPreset({ command, given, ask }) };
  const next = {
    ...attempt,
    args,
    wish,
    awaitsSecret: awaits === "answer" && command.parameters[accepted.length]?.secret,
  };
  if (args !== attempt.args) ctx.history.amend(next);
  return { ...dialog, attempt: next };
}

/** Leaves each of the attempt's posts saying what became of it, without buttons. */
export function closePosts(ctx: Context, attempt: Attempt, verdict: string): void {
  const text = [{ code: clip(commandLine(attempt), 500) }, verdict && `\n${verdict}`];
  for (const to of [addressOf(attempt.origin), ...(attempt.audience ?? []).map((chat) => ({ chat }))]) {
    ctx.outbox.send({ to, run: attempt.id, post: "close", text });
  }
}

/** Ends an attempt that will not run. */
export function end(ctx: Context, dialog: Dialog, outcome: Outcome, why: string): void {
  const { attempt, post } = dialog;
  ctx.dialogs.remove(dialog);
  ctx.store.after(() => dialog.abort.abort());
  ctx.history.finish(attempt, outcome, { output: outcome.status === "failed" ? why : undefined });
  if (!isNews(ctx, attempt.origin, false, () => outcome.reason ?? "")) return;
  if (post || attempt.origin.schedule) closePosts(ctx, attempt, why);
  else ctx.outbox.send({ to: addressOf(attempt.origin), run: attempt.id, text: [why] });
}

export const EXPIRED = "Expired, and not run. Send it again if you still want it.";

export function expire(ctx: Context, dialog: Dialog): void {
  if (dialog.attempt.awaitsSecret) expectStraggler(ctx, dialog.attempt.origin);
  end(ctx, dialog, { status: "skipped", reason: "expired" }, EXPIRED);
}
