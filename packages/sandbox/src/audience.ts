// Whom a message in a group reaches.
import type { Message, User } from "./model.ts";

/** Under privacy mode: the bot's own commands, replies to it, and service messages. */
export function passesPrivacyMode(message: Message, bot: User): boolean {
  const [command, addressee] = /^\/\w+(?:@(\w+))?/.exec(message.text ?? message.caption ?? "") ?? [];
  if (message.reply_to_message?.from?.id === bot.id) return true;
  if (command) return addressee === undefined || addressee.toLowerCase() === bot.username?.toLowerCase();
  return Object.keys(message).some((field) => /^migrate_|_chat_members?$|^pinned_|^forum_topic_/.test(field));
}

/** A selective keyboard or forced reply reaches only those whom its message mentions or replies to. */
export function markupReaches(message: Message, user: User): boolean {
  return (
    message.chat.type === "private" ||
    !message.reply_markup?.selective ||
    message.reply_to_message?.from?.id === user.id ||
    (message.entities ?? message.caption_entities ?? []).some((entity) => entity.user?.id === user.id) ||
    (message.text ?? message.caption ?? "").split(/[^\w@]/).includes(`@${user.username}`)
  );
}
