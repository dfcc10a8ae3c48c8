// What a message or a tap means for an open dialog.

import type { Outcome } from "@telerun/shared/outcome";
import { covers, currentVersion, mayRun } from "../../access/access.ts";
import type { Config } from "../../model/config.ts";
import type { ChatMessage, Origin } from "../../model/event.ts";
import { checkValue } from "../../values/parameter.ts";
import type { Decision } from "./decision.ts";
import { reply } from "./decision.ts";
import type { Dialog } from "./form.ts";
import { DECLINED, parameterAtHand } from "./form.ts";
import { approversFor, nextStep } from "./step.ts";
import { response } from "./wording.ts";

const STALE = "That question is no longer open.";

function withText(dialog: Dialog, text: string | undefined): Dialog {
  return { ...dialog, isAsTyped: false, given: Object.assign([...dialog.given], { [dialog.accepted.length]: text }) };
}

/** Goes on after a wait, under the config as it is now. */
export function resume(dialog: Dialog, config: Config): Decision & { kind: "continue" } {
  const command = currentVersion(config, dialog.command);
  const { origin } = dialog.attempt;
  if (!command)
    return stop(dialog, { status: "skipped", reason: "expired" }, "The command has changed since. Send it again.");
  if (!mayRun(config, command, origin))
    return stop(dialog, { status: "invalid", reason: "denied" }, response(config, "denied", command.name));
  const { form, step } = nextStep({ ...dialog, command }, origin, config);
  return { kind: "continue", dialog: form, step };
}

function stop(dialog: Dialog, outcome: Outcome, why: string): Decision & { kind: "continue" } {
  return { kind: "continue", dialog, step: { next: "end", outcome, why } };
}

/** A message from the person whom the dialog has asked. */
export function decideAnswer(dialog: Dialog, event: ChatMessage, config: Config, isLate: boolean): Decision[] {
  const parameter = parameterAtHand(dialog);
  const erased: Decision[] = parameter?.secret ? [{ kind: "delete message" }] : [];
  const file = parameter?.type === "file" ? event.attachment : undefined;
  if (event.isForwarded && !file) return [...erased, reply(["I take no forwarded messages. Send it yourself."])];
  if (isLate) return [...erased, reply(["I was offline when you sent that. Send it again."])];
  const typed = (!file && event.text.trim()) || undefined;
  // The album's other files will be taken to the same further questions.
  const origin = file ? { ...dialog.attempt.origin, album: event.origin.album } : dialog.attempt.origin;
  const answered: Dialog = {
    ...withText(dialog, typed),
    attempt: { ...dialog.attempt, origin },
    attachment: file ?? dialog.attachment,
    isUnreadable: !file && !typed,
    prompt: "answered",
  };
  return [...erased, resume(answered, config)];
}

/** Whether a text that is also a keyboard's label is meant for this question. */
export function isMeantFor(dialog: Dialog, text: string): boolean {
  const parameter = parameterAtHand(dialog);
  if (parameter?.type !== "choice") return parameter?.secret === true;
  return checkValue(parameter, text, dialog.options).reason === undefined;
}

/** A tap by someone who has access. Gives the toast if it leads to nothing. */
export function decideDialogTap(
  dialog: Dialog | undefined,
  origin: Origin,
  kind: string,
  [step, index = -1]: number[],
  config: Config,
): Decision[] | string {
  if (!dialog) return STALE;
  const { attempt, awaits } = dialog;
  const command = currentVersion(config, dialog.command);
  const current = { ...dialog, command: command ?? dialog.command };
  const approvers = approversFor(current, attempt.origin, config);
  const isSender = origin.user.id === attempt.origin.user.id;
  const isApprover = !isSender && awaits === "approval" && approvers && covers(config, approvers, origin);

  if (kind === "a" && isSender) return "Someone else has to approve it.";
  if (!isSender && !(isApprover && (kind === "a" || kind === "n"))) return "That button is someone else's.";
  if (kind === "n") return [stop(dialog, DECLINED, isSender ? "Cancelled." : `Declined by ${origin.user.name}.`)];
  if (kind === "a") {
    // One yes serves both of a client's lists, if the person is on both.
    const isEnough = !current.command.approvers || covers(config, current.command.approvers, origin);
    return [resume({ ...dialog, confirmed: true, approver: isEnough ? origin.user : undefined }, config)];
  }
  if (kind === "y" && awaits === "confirmation") return [resume({ ...dialog, confirmed: true }, config)];
  if (awaits !== "answer" || step !== dialog.accepted.length) return STALE;
  const options = dialog.options ?? parameterAtHand(dialog)?.options ?? [];
  const mayLook = command && mayRun(config, command, origin);
  if (kind === "p" && mayLook && index >= 0 && index < options.length)
    return [{ kind: "turn page", dialog, page: index }];
  return [resume(withText(dialog, kind === "o" ? options[index]?.value : undefined), config)];
}
