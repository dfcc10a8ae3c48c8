import type { Outcome } from "@telerun/shared/outcome";
import type { Redactor } from "@telerun/shared/redact";
import type { Match } from "../../matching/match.ts";
import { toPreset } from "../../matching/preset.ts";
import type { Attempt } from "../../model/attempt.ts";
import type { Command, Option, Parameter } from "../../model/config.ts";
import type { Attachment, Invocation, Origin } from "../../model/event.ts";
import type { Values } from "../../model/values.ts";

/** A command's values as far as they are known, and who has said yes. It is replaced, never changed. */
export interface Form extends Readonly<Match> {
  readonly attachment?: Attachment;
  /** The values that have passed their checks. The next parameter is the one at hand. */
  readonly accepted: string[];
  /** A live choice's options, for the parameter at hand. */
  readonly options?: Option[];
  readonly awaits?: "options" | "answer" | "confirmation" | "approval";
  /** The arguments as they were typed, masked once there is a row, and whether they still tell all the values. */
  readonly typed: string;
  readonly isAsTyped: boolean;
  readonly refusals: number;
  /** The answer just given was a sticker, a location or the like. */
  readonly isUnreadable?: boolean;
  /** All the arguments of a regex command are asked for, in one answer. Until then `command` is only its first block. */
  readonly needsArguments?: boolean;
  /** That answer may pick any block of the name, and one of them takes a secret. */
  readonly isAnyBlockSecret?: boolean;
  /** The options of a checklist that are ticked so far, by index. */
  readonly ticked?: number[];
  readonly confirmed?: boolean;
  readonly approver?: Origin["user"];
}

/** An attempt that is filling in its form. It may hold secrets, which `saveDialog` leaves out. */
export interface Dialog extends Form {
  readonly token: string;
  readonly attempt: Attempt;
  /** Set once the chat has a prompt for it: whether that is still the newest message, or has been answered below. */
  readonly prompt?: "newest" | "answered";
}

export type Step =
  | { next: "options" | "confirmation" | "run" }
  | { next: "answer"; refusal?: string; page?: number; isAgain?: boolean }
  | { next: "approval"; audience: number[] }
  | { next: "end"; outcome: Outcome; why: string };

/** How many options a prompt shows at once. */
export const PAGE = 12;

export const DECLINED: Outcome = { status: "skipped", reason: "declined" };

export function takesFile({ parameters }: Command): boolean {
  return parameters.some(({ type }) => type === "file");
}

export function newForm(found: Match, { args, attachment }: Invocation): Form {
  const form = { ...found, accepted: [], refusals: 0, typed: found.text ?? args };
  return takesFile(found.command) ? { ...form, attachment, isAsTyped: false } : { ...form, isAsTyped: true };
}

export function parameterAtHand({ command, accepted, needsArguments }: Form): Parameter | undefined {
  return needsArguments ? undefined : command.parameters[accepted.length];
}

/** Whether the answer that is asked for may hold a secret. */
export function asksSecret(form: Form): boolean {
  return Boolean(form.needsArguments ? form.isAnyBlockSecret : parameterAtHand(form)?.secret);
}

export function valuesOf({ command, accepted }: Form): Values {
  return new Map(
    accepted.flatMap((value, index) =>
      [String(index + 1), ...(command.parameters[index]?.names ?? [])].map((key) => [key, value]),
    ),
  );
}

/** Each secret as it was typed, and as it was accepted. One can turn up in other values too, such as live options. */
export function secretsOf({ command, given, accepted }: Form): string[] {
  return command.parameters.flatMap(({ secret }, index) => (secret ? [given[index] ?? "", accepted[index] ?? ""] : []));
}

/** The accepted values as a person may see them. A choice shows its option's name. */
export function shownValues({ command, accepted }: Form, redact: Redactor): { label: string; value: string }[] {
  return accepted.map((value, index) => {
    const { label = "", options, multiple } = command.parameters[index] ?? {};
    const nameOf = (one: string): string => options?.find((option) => option.value === one)?.name ?? one;
    return { label, value: redact.text((multiple ? value.split("\n") : [value]).map(nameOf).join(", ")) };
  });
}

/** Brings the attempt's arguments up to date with the answers, and notes how to run it again. Neither holds a secret. */
export function updateAttempt(dialog: Dialog, redact: Redactor): Attempt {
  const { attempt, command, attachment, typed } = dialog;
  const isCaptured = (index: number): boolean =>
    command.regex?.places.includes(index) || command.parameters[index]?.type === "group";
  const answers = shownValues(dialog, redact).flatMap(({ value }, index) =>
    value === "" || isCaptured(index) ? [] : [/\s/.test(value) ? `"${value}"` : value],
  );
  const args = dialog.isAsTyped ? typed : [...(command.regex ? [typed] : []), ...answers].join(" ").trim();
  const withheld = [...dialog.given.entries()].flatMap(([index, text = ""]) =>
    redact.text(text) === text ? [] : [index],
  );
  const ask = [...new Set([...(dialog.ask ?? []), ...withheld])];
  const given = dialog.given.map((text, index) => (ask.includes(index) ? undefined : text));
  // What a regex captured cannot be asked for, so if that held a secret the command cannot be run again.
  const rerun =
    dialog.needsArguments || ask.some(isCaptured)
      ? undefined
      : { name: attempt.name, args: typed, attachment, preset: toPreset({ command, given, ask }) };
  return { ...attempt, args, rerun, awaitsSecret: dialog.awaits === "answer" && asksSecret(dialog) };
}
