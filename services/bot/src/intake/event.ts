// Reduces Telegram's updates to the few events that the bot acts on.
import type { Source } from "@telerun/shared/outcome";
import type { Message, Update, User } from "grammy/types";
import type { Schedule } from "../config/model.ts";
import { type Attachment, attachmentOf, isServiceMessage, textOf } from "./content.ts";

export type { Attachment };

export const UPDATE_KINDS = ["message", "callback_query", "channel_post"] as const;

export interface Me {
  id: number;
  username: string;
}

/** Who asked, where, and by what way. */
export interface Origin {
  updateId: number | null;
  source: Source;
  user: { id: number; username?: string; name: string };
  chat: {
    id: number;
    isPrivate: boolean;
    thread?: number /** Its id before it became a supergroup. */;
    formerId?: number;
  };
  /** The person's own message, for a reply to quote. */
  messageId?: number;
  /** The album that the message is one of. */
  album?: string;
  /** A schedule runs as the owner. Its chat may be a channel's `@name`, which has no id. */
  schedule?: Pick<Schedule, "key" | "notify"> & { chat: number | string };
}

export interface Invocation {
  /** In lower case, without the slash. */
  name: string;
  args: string;
}

export interface Said {
  kind: "said";
  origin: Origin;
  /** Empty for a sticker, a location and the like. */
  text: string;
  command: Invocation | undefined;
  attachment: Attachment | undefined;
  /** The file of the message that this one replies to. */
  quotedAttachment: Attachment | undefined;
  repliesToBot: boolean;
  /** Neither runs anything. The words of a forwarded message, or one made by an inline bot, are not the sender's own. */
  isForwarded: boolean;
  isForOtherBot: boolean;
}

export interface Tapped {
  kind: "tapped";
  origin: Origin;
  queryId: string;
  data: string;
}

export type Event =
  Said | Tapped | { kind: "channel id"; origin: Origin } | { kind: "moved"; from: number; to: number };

/** A path such as `/var/log` is no command. `bot` is the name after `@`, if any. */
export function parseCommand(text: string): (Invocation & { bot?: string }) | undefined {
  const [, name, bot, args = ""] =
    /^\/([\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]{0,63})(?:@(\w+))?(?:\s(.*))?$/su.exec(text.trim()) ?? [];
  return name === undefined ? undefined : { name: name.normalize("NFKC").toLowerCase(), args: args.trim(), bot };
}

/** A command as a button or a schedule writes it, where the slash is optional. The name is "" if it is none. */
export function parseConfigured(text: string): Invocation {
  return parseCommand(text.trim().replace(/^\/?/, "/")) ?? { name: "", args: "" };
}

/** Tells two updates with the same id apart: ids can start over after an idle week. */
export function markOf({ message, channel_post, callback_query }: Update): string {
  const post = message ?? channel_post;
  return post ? `${post.chat.id}:${post.message_id}` : (callback_query?.id ?? "");
}

export function toEvent(update: Update, me: Me): Event | undefined {
  const { callback_query: tap } = update;
  if (tap) {
    if (!tap.message) return undefined;
    const origin: Origin = { ...originOf(update, tap.message as Message, tap.from), source: "button" };
    return { kind: "tapped", origin, queryId: tap.id, data: tap.data ?? "" };
  }
  const message = update.message ?? update.channel_post;
  if (!message) return undefined;
  if (message.migrate_to_chat_id) return { kind: "moved", from: message.chat.id, to: message.migrate_to_chat_id };
  if (message.migrate_from_chat_id) return { kind: "moved", from: message.migrate_from_chat_id, to: message.chat.id };
  const text = textOf(message);
  const command = parseCommand(text);
  const isForwarded = Boolean(message.forward_origin || message.via_bot || "forward_date" in message);
  const isForOtherBot = command?.bot !== undefined && command.bot.toLowerCase() !== me.username.toLowerCase();
  const origin = {
    ...originOf(update, message, message.from),
    messageId: message.message_id,
    album: message.media_group_id,
  };
  if (update.channel_post)
    return command?.name === "id" && !isForwarded && !isForOtherBot ? { kind: "channel id", origin } : undefined;
  const attachment = attachmentOf(message, message);
  if (!message.from || (!text && !attachment && isServiceMessage(message))) return undefined;
  // In a topic, a message that replies to nothing points at the topic's first.
  const quoted = message.reply_to_message;
  return {
    kind: "said",
    origin,
    text,
    command,
    attachment,
    quotedAttachment: attachmentOf(message.external_reply ?? quoted ?? {}, quoted ?? message),
    isForwarded,
    isForOtherBot,
    repliesToBot: quoted?.from?.id === me.id && !quoted.forum_topic_created,
  };
}

/** A channel's post has no sender, which is id 0 here. */
function originOf(update: Update, message: Message, from: User | undefined): Origin {
  return {
    updateId: update.update_id,
    source: "message",
    user: { id: from?.id ?? 0, username: from?.username, name: from?.first_name ?? "" },
    chat: {
      id: message.chat.id,
      isPrivate: message.chat.type === "private",
      thread: message.is_topic_message ? message.message_thread_id : undefined,
    },
  };
}
