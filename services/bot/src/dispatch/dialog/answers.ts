import type { Context } from "../../context.ts";
import type { Origin, Said } from "../../intake/event.ts";
import { checkValue } from "../../values/parameter.ts";
import { covers, currentVersion, mayRun } from "../access.ts";
import { erase, tell } from "../request.ts";
import { resume } from "./advance.ts";
import type { Dialog } from "./dialogs.ts";
import { end } from "./ending.ts";
import { askValue } from "./prompts.ts";

const STALE = "That question is no longer open.";

function withText(dialog: Dialog, text: string | undefined): Dialog {
  return { ...dialog, isAsTyped: false, given: Object.assign([...dialog.given], { [dialog.accepted.length]: text }) };
}

/** A message from the person whom the dialog has asked. */
export function answer(
  ctx: Context,
  dialog: Dialog,
  { origin, text, attachment, isForwarded }: Said,
  late: boolean,
): true {
  const parameter = dialog.command.parameters[dialog.accepted.length];
  if (parameter?.secret) erase(ctx, origin);
  const file = parameter?.type === "file" ? attachment : undefined;
  if (isForwarded && !file) return tell(ctx, origin, ["I take no forwarded messages. Send it yourself."]);
  if (late) return tell(ctx, origin, ["I was offline when you sent that. Send it again."]);
  const typed = file || text.trim() === "" ? undefined : text.trim();
  const isUnreadable = !file && typed === undefined;
  // The album's other files will be taken to the same further questions.
  const attempt = file
    ? { ...dialog.attempt, origin: { ...dialog.attempt.origin, album: origin.album } }
    : dialog.attempt;
  resume(ctx, {
    ...withText(dialog, typed),
    attempt,
    attachment: file ?? dialog.attachment,
    isUnreadable,
    post: "answered",
  });
  return true;
}

/** Whether a text that is also a keyboard's label is meant for this question. */
export function isMeantFor(dialog: Dialog, text: string): boolean {
  const parameter = dialog.command.parameters[dialog.accepted.length];
  return (
    parameter?.secret === true ||
    (parameter?.type === "choice" && checkValue(parameter, text, dialog.options).reason === undefined)
  );
}

export function decline(ctx: Context, dialog: Dialog, why = "Cancelled."): void {
  end(ctx, dialog, { status: "skipped", reason: "declined" }, why);
}

/** A tap by someone who has access. Gives the toast. */
export function tapDialog(
  ctx: Context,
  origin: Origin,
  kind: string,
  token: string,
  [step, index = -1]: number[],
): string {
  const { config } = ctx;
  const dialog = ctx.dialogs.get(token);
  if (!dialog) return STALE;
  const { attempt, awaits } = dialog;
  const command = currentVersion(config, dialog.command);
  const isSender = origin.user.id === attempt.origin.user.id;
  const isApprover =
    !isSender &&
    awaits === "approval" &&
    covers(config, (command ?? dialog.command).approvers ?? { ids: new Set(), owner: false }, origin);

  if (kind === "a" && isSender) return "Someone else has to approve it.";
  if (!isSender && !(isApprover && (kind === "a" || kind === "n"))) return "That button is someone else's.";
  if (kind === "n") decline(ctx, dialog, isSender ? undefined : `Declined by ${origin.user.name}.`);
  else if (kind === "a") resume(ctx, { ...dialog, approver: origin.user });
  else if (kind === "y" && awaits === "confirmation") resume(ctx, { ...dialog, confirmed: true });
  else if (awaits === "answer" && step === dialog.accepted.length) {
    const options = dialog.options ?? dialog.command.parameters[step]?.options ?? [];
    const mayLook = command && mayRun(config, command, origin);
    if (kind === "p" && mayLook && index >= 0 && index < options.length) askValue(ctx, dialog, { page: index });
    else resume(ctx, withText(dialog, kind === "o" ? options[index]?.value : undefined));
  } else return STALE;
  return "";
}
