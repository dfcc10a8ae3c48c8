import type { Context } from "../context.ts";
import type { Origin } from "../intake/event.ts";
import type { Text } from "../replies/text.ts";
import { help } from "./help.ts";
import { type Request, response } from "./request.ts";

export interface Builtin {
  description: string;
  answer(ctx: Context, request: Request): Text;
}

export function describeIds({ user, chat }: Origin): Text {
  return [
    "Your id is ",
    { code: String(user.id) },
    ...(chat.isPrivate ? [] : ["\nThis chat's id is ", { code: String(chat.id) }]),
  ];
}

/** A [[command]] of the same name replaces one of these. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["start", { description: "Start here", answer: (ctx) => [response(ctx, "start")] }],
  ["help", { description: "List the commands, or explain one", answer: help }],
  ["id", { description: "Show your Telegram id", answer: (_, { origin }) => describeIds(origin) }],
]);
