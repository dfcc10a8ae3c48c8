// The part of the Bot API's types that the sandbox speaks. It shares none with the bot, so that it can catch it out.

export interface User {
  id: number;
  is_bot: boolean;
  first_name: string;
  username?: string;
  /** Of a bot: whether its privacy mode is off. */
  can_read_all_group_messages?: boolean;
}

export interface Chat {
  id: number;
  type: "private" | "group" | "supergroup" | "channel";
  title?: string;
  username?: string;
  is_forum?: boolean;
}

export interface Entity {
  type: string;
  offset: number;
  length: number;
  url?: string;
  user?: User;
  unix_time?: number;
  date_time_format?: string;
}

export interface Upload {
  name: string;
  bytes: Buffer;
}

export interface Button {
  text: string;
  callback_data?: string;
  style?: string;
}

export interface Markup {
  inline_keyboard?: Button[][];
  keyboard?: Button[][];
  force_reply?: boolean;
  selective?: boolean;
}

export interface FileInfo {
  file_id: string;
  file_unique_id: string;
  file_name?: string;
  file_size: number;
}

export interface Message {
  message_id: number;
  date: number;
  chat: Chat;
  from?: User;
  text?: string;
  entities?: Entity[];
  caption?: string;
  caption_entities?: Entity[];
  document?: FileInfo;
  photo?: FileInfo[];
  video?: FileInfo;
  /** Comes with the same file as `document`. */
  animation?: FileInfo;
  audio?: FileInfo;
  voice?: FileInfo;
  /** Not in Telegram's own messages: it arrived without a sound. */
  disable_notification?: boolean;
  media_group_id?: string;
  reply_markup?: Markup;
  reply_to_message?: Message;
  message_thread_id?: number;
  is_topic_message?: boolean;
  edit_date?: number;
}

export function fileIn({ photo, video, audio, voice, document }: Message): FileInfo | undefined {
  return photo?.[0] ?? video ?? audio ?? voice ?? document;
}

export interface Update {
  update_id: number;
  [kind: string]: unknown;
}

export interface MenuEntry {
  command: string;
  description: string;
}

export class ApiError extends Error {
  readonly code: number;
  readonly parameters: object | undefined;

  constructor(code: number, description: string, parameters?: object) {
    super(description);
    this.code = code;
    this.parameters = parameters;
  }
}

export function badRequest(what: string, parameters?: object): ApiError {
  return new ApiError(400, `Bad Request: ${what}`, parameters);
}
