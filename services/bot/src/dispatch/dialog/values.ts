import { MASK } from "@telerun/shared/redact";
import type { Values } from "../../values/template.ts";
import type { Dialog } from "./dialogs.ts";

export function valuesOf({ command, accepted }: Dialog): Values {
  return new Map(
    accepted.flatMap((value, index) =>
      [String(index + 1), ...(command.parameters[index]?.names ?? [])].map((key) => [key, value]),
    ),
  );
}

export function secretsOf({ command, accepted }: Dialog): string[] {
  return accepted.filter((_, index) => command.parameters[index]?.secret);
}

/** The accepted values as a person may see them. A choice shows its option's name. */
export function shownValues({ command, accepted }: Dialog): { label: string; value: string }[] {
  return accepted.map((value, index) => {
    const { label = "", secret, options } = command.parameters[index] ?? {};
    return {
      label,
      value: secret && value ? MASK : (options?.find((option) => option.value === value)?.name ?? value),
    };
  });
}
