import type { Outcome } from "@telerun/shared/outcome";

import type { Context } from "../../context.ts";
import { addressOf } from "../../replies/letter.ts";
import { clip } from "../../replies/text.ts";
import { isNews } from "../../runs/notify.ts";
import { type Attempt, commandLine } from "../../store/history.ts";
import { toPreset } from "../retry.ts";
import type { Dialog } from "./dialogs.ts";
import { shownValues } from "./values.ts";

/** Brings the row's arguments up to date with the answers, and notes how to run it again. Neither holds a secret. */
export function restate(ctx: Context, dialog: Dialog): Dialog {
  const { attempt, command, attachment } = dialog;
  const quoted = shownValues(dialog).flatMap(({ value }) =>
    value === "" ? [] : [/\s/.test(value) ? `"${value}"` : value],
  );
  const args = dialog.isAsTyped ? attempt.args : ctx.redact.text(quoted.join(" "));
  const given = dialog.given.map((text, index) => (command.parameters[index]?.secret ? undefined : text));
  // What a regex checks cannot be asked for again, so without its secret the command cannot be run again.
  const isRepeatable = !command.regex?.places.some((place) => command.parameters[place]?.secret);
  const wish = isRepeatable
    ? { name: attempt.name, args, attachment, preset: toPreset({ command, given }) }
    : undefined;
  const next = { ...attempt, args, wish };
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
  ctx.history.finish(attempt, outcome, { output: outcome.status === "failed" ? why : undefined });
  if (!isNews(ctx, attempt.origin, false, () => outcome.reason ?? "")) return;
  if (post || attempt.origin.schedule) closePosts(ctx, attempt, why);
  else ctx.outbox.send({ to: addressOf(attempt.origin), run: attempt.id, text: [why] });
}

export const EXPIRED = "Expired, and not run. Send it again if you still want it.";

export function expire(ctx: Context, dialog: Dialog): void {
  end(ctx, dialog, { status: "skipped", reason: "expired" }, EXPIRED);
}
