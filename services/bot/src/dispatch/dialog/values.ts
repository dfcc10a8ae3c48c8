import type { Redactor } from "@telerun/shared/redact";
import type { Context } from "../../context.ts";
import type { Values } from "../../values/template.ts";
import type { Match } from "../match.ts";
import type { Dialog } from "./dialogs.ts";

export function valuesOf({ command, accepted }: Dialog): Values {
  return new Map(
    accepted.flatMap((value, index) =>
      [String(index + 1), ...(command.parameters[index]?.names ?? [])].map((key) => [key, value]),
    ),
  );
}

/** Each secret as it was typed, and as it was accepted. */
export function secretsOf({ command, given, accepted = [] }: Match & { accepted?: string[] }): string[] {
  return command.parameters.flatMap(({ secret }, index) => (secret ? [given[index] ?? "", accepted[index] ?? ""] : []));
}

/** A secret can turn up in other values too, such as the options that were listed with it. */
export function redactorFor(ctx: Context, values: Parameters<typeof secretsOf>[0]): Redactor {
  return ctx.redact.with(secretsOf(values));
}

/** The accepted values as a person may see them. A choice shows its option's name. */
export function shownValues(ctx: Context, dialog: Dialog): { label: string; value: string }[] {
  const redact = redactorFor(ctx, dialog);
  return dialog.accepted.map((value, index) => {
    const { label = "", options } = dialog.command.parameters[index] ?? {};
    return { label, value: redact.text(options?.find((option) => option.value === value)?.name ?? value) };
  });
}
