// Reduces Telegram's updates to the few events that the bot acts on.
import type { Source } from "@telerun/shared/outcome";
import type { Message, Update, User } from "grammy/types";

export const UPDATE_KINDS = ["message"] as const;

export interface Me {
  id: number;
  username: string;
}

/** Who asked, where, and by what way. */
export interface Origin {
  updateId: number | null;
  source: Source;
  user: { id: number; username?: string; name: string };
  chat: { id: number; isPrivate: boolean; thread?: number };
  /** The person's own message, for a reply to quote. */
  messageId?: number;
}

export interface Invocation {
  /** In lower case, without the slash. */
  name: string;
  args: string;
}

export interface Said {
  kind: "said";
  origin: Origin;
  text: string;
  command: Invocation | undefined;
}

export type Event = Said;

/** A path such as `/var/log` is no command. `bot` is the name after `@`, if any. */
export function parseCommand(text: string): (Invocation & { bot?: string }) | undefined {
  const [, name, bot, args = ""] =
    /^\/([\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]{0,63})(?:@(\w+))?(?:\s(.*))?$/su.exec(text.trim()) ?? [];
  return name === undefined ? undefined : { name: name.normalize("NFKC").toLowerCase(), args: args.trim(), bot };
}

/** Tells two updates with the same id apart: ids can start over after an idle week. */
export function markOf({ message, channel_post, callback_query }: Update): string {
  const post = message ?? channel_post;
  return post ? `${post.chat.id}:${post.message_id}` : (callback_query?.id ?? "");
}

export function toEvent(update: Update, me: Me): Event | undefined {
  const { message } = update;
  // The words of a forwarded message, or one made by an inline bot, are not the sender's own.
  if (!message?.from || message.forward_origin || message.via_bot || "forward_date" in message) return undefined;
  const text = message.text ?? "";
  const command = parseCommand(text);
  if (command?.bot && command.bot.toLowerCase() !== me.username.toLowerCase()) return undefined;
  const origin = { ...originOf(update, message, message.from), messageId: message.message_id };
  return text ? { kind: "said", origin, text, command } : undefined;
}

function originOf(update: Update, message: Message, from: User): Origin {
  return {
    updateId: update.update_id,
    source: "message",
    user: { id: from.id, username: from.username, name: from.first_name },
    chat: {
      id: message.chat.id,
      isPrivate: message.chat.type === "private",
      thread: message.is_topic_message ? message.message_thread_id : undefined,
    },
  };
}
