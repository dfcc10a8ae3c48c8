import type { Outcome } from "@telerun/shared/outcome";
import type { Config } from "../config/model.ts";
import type { Context } from "../context.ts";
import type { Attachment, Invocation, Origin } from "../intake/event.ts";
import { addressOf, type Content } from "../replies/letter.ts";
import type { Text } from "../replies/text.ts";
import type { Attempt } from "../store/history.ts";
import { BUILTIN_NAMES } from "./builtins/names.ts";

/** What is wanted. It is stored for Run again, without its secrets, so it is part of the database format. */
export interface Wish extends Invocation {
  attachment?: Attachment;
  /** For values that were not typed after the name: the block that they are for, and their texts, with gaps as null. */
  preset?: { key: string; shape: string; given: (string | null)[]; ask?: number[] };
}

/** A wish, however it arrived. */
export interface Request extends Wish {
  origin: Origin;
  /** It waited at Telegram while the bot was away. */
  late: boolean;
}

/** Whether the name stands in the config or is built in. Any other was made up by a user. */
function isKnownName({ commands, keyboards }: Config, name: string): boolean {
  return (
    commands.has(name) ||
    BUILTIN_NAMES.some((builtin) => builtin === name) ||
    keyboards.some(({ names }) => names.includes(name))
  );
}

export function record(ctx: Context, { name, args, origin }: Request, outcome: Outcome): Attempt {
  return ctx.history.add(
    { name: ctx.redact.text(name), args: ctx.redact.text(args), origin },
    outcome,
    isKnownName(ctx.config, name),
  );
}

export function tell(ctx: Context, origin: Origin, content: Text | Content): true {
  ctx.outbox.send({ to: addressOf(origin), ...(Array.isArray(content) ? { text: content } : content) });
  return true;
}

/** Ends a request on the spot, with its row and its reply. */
export function conclude(ctx: Context, request: Request, outcome: Outcome, content: Text | Content): true {
  record(ctx, request, outcome);
  return tell(ctx, request.origin, content);
}

/** One of [responses], with the command's name for `$1`. */
export function response(ctx: Context, key: keyof Config["responses"], name = ""): string {
  return ctx.config.responses[key].split("$1").join(name);
}

export function deny(ctx: Context, request: Request, more: Text = []): true {
  return conclude(ctx, request, { status: "invalid", reason: "denied" }, [
    response(ctx, "denied", request.name),
    ...more,
  ]);
}

export function describeIds({ user, chat }: Origin): Text {
  return [
    "Your id is ",
    { code: String(user.id) },
    ...(chat.isPrivate ? [] : ["\nThis chat's id is ", { code: String(chat.id) }]),
  ];
}

/** Deletes a message that held a secret. */
export function erase(ctx: Context, { chat, messageId }: Origin): void {
  if (messageId) ctx.outbox.send({ to: { chat: chat.id, thread: chat.thread }, text: [], erase: messageId });
}
