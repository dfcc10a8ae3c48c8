import { commandName } from "../../config/command.ts";
import type { Context } from "../../context.ts";
import type { Content } from "../../replies/letter.ts";
import { commandFor } from "../../values/names.ts";
import { catalogue, type Entry } from "../catalogue.ts";
import { type Request, response } from "../request.ts";
import { findBuiltin } from "./registry.ts";

export function help(ctx: Context, { args, origin }: Request): Content {
  const line = ({ usage, description }: Entry): string => (description ? `${usage} – ${description}` : usage);
  const entries = catalogue(ctx.config, origin);
  if (args === "") {
    const isBuiltin = ({ name }: Entry): boolean => !ctx.config.commands.has(name) && findBuiltin(name) !== undefined;
    const groups = [entries.filter((entry) => !isBuiltin(entry)), entries.filter(isBuiltin)];
    return {
      text: [
        `${response(ctx, "help")}\n${groups
          .map((group) => group.map(line).join("\n"))
          .filter(Boolean)
          .join("\n\n")}`,
      ],
    };
  }
  const named = entries.filter(
    ({ name }) => commandFor(ctx.config, name) === commandFor(ctx.config, commandName(args)),
  );
  return {
    text: [
      named.flatMap((entry) => [line(entry), ...entry.details]).join("\n") ||
        response(ctx, "unknown", commandName(args)),
    ],
  };
}
