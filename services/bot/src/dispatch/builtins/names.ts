export const BUILTIN_NAMES = ["start", "help", "id", "cancel", "jobs", "history", "stats", "reload"] as const;
export type BuiltinName = (typeof BUILTIN_NAMES)[number];
