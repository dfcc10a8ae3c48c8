import { commandName } from "../config/command.ts";
import type { Config } from "../config/model.ts";
import type { Context } from "../context.ts";
import type { Text } from "../replies/text.ts";
import { BUILTINS } from "./builtins.ts";
import { usage } from "./match.ts";
import { type Request, response } from "./request.ts";

export interface Entry {
  name: string;
  usage: string;
  description: string;
}

export function catalogue(config: Config): Entry[] {
  const own = [...config.commands.values()].flat().map((command) => ({ ...command, usage: usage(command) }));
  const builtIn = [...BUILTINS].filter(([name]) => !config.commands.has(name));
  return [...own, ...builtIn.map(([name, { description }]) => ({ name, usage: `/${name}`, description }))];
}

export function help(ctx: Context, { args }: Request): Text {
  const line = ({ usage, description }: Entry): string => (description ? `${usage} – ${description}` : usage);
  const entries = catalogue(ctx.config);
  if (args === "") return [[response(ctx, "help"), ...entries.map(line)].join("\n")];
  const named = entries.filter(({ name }) => name === commandName(args));
  return [named.map(line).join("\n") || response(ctx, "unknown", commandName(args))];
}
