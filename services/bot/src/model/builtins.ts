/** Each with its description. A [[command]] of the same name comes before any of these. */
export const BUILTINS = {
  start: "Start here",
  help: "List the commands",
  id: "Show your id",
  cancel: "Stop a question or a command",
  jobs: "Show what is running",
  history: "Show the latest commands",
  stats: "Show totals",
  reload: "Read the config again",
  schedules: "Show, run and pause the schedules",
  mute: "Hold back an alert",
  unmute: "Let an alert through again",
};
export type BuiltinName = keyof typeof BUILTINS;
export const BUILTIN_NAMES = Object.keys(BUILTINS) as BuiltinName[];
export const OWNER_ONLY: readonly BuiltinName[] = ["reload", "schedules", "mute", "unmute"];

export function isBuiltin(name: string): name is BuiltinName {
  return Object.hasOwn(BUILTINS, name);
}
