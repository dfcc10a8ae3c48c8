import type { Origin } from "../intake/event.ts";
import type { Text } from "./text.ts";

export interface Address {
  /** An id, or a channel's `@name`. */
  chat: number | string;
  thread?: number;
  replyTo?: number;
}

/** One message to send. It is stored as JSON, so this type is part of the database format: add to it, never change it. */
export interface Letter {
  to: Address;
  text: Text;
}

export function addressOf({ chat, messageId }: Origin): Address {
  return { chat: chat.id, thread: chat.thread, replyTo: messageId };
}
