// In Telegram a command ends at the first character outside a-z, 0-9 and _. So `reboot-check` is also `reboot_check`.

interface Named {
  commands: ReadonlyMap<string, unknown>;
  keyboards: readonly { names: string[] }[];
}

/** The name in the config that a typed name stands for. */
export function commandFor({ commands, keyboards }: Named, typed: string): string {
  if (!typed.includes("_") || commands.has(typed) || keyboards.some(({ names }) => names.includes(typed))) return typed;
  return commands.keys().find((name) => name.replaceAll("-", "_") === typed) ?? typed;
}

/** The spelling that a tap sends whole, and that leads to this command. */
export function tappableName(config: Named, name: string): string | undefined {
  const spelling = name.replaceAll("-", "_");
  return /^\w+$/.test(spelling) && commandFor(config, spelling) === name ? spelling : undefined;
}
