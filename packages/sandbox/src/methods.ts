import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { acceptAction, acceptAlbum, type MediaKind, mediaFields } from "./media.ts";
import { ApiError, badRequest, type Entity, type Markup, type MenuEntry, type Message, type Upload } from "./model.ts";
import { acceptPhoto } from "./photo.ts";
import { acceptEntities, acceptMarkup, acceptText } from "./text.ts";
import type { PollRequest } from "./updates.ts";
import { acceptPublicUrl } from "./webhook.ts";
import type { World } from "./world.ts";

export interface Params extends PollRequest {
  chat_id?: number | string;
  user_id?: number;
  message_id?: number;
  message_thread_id?: number;
  text?: string;
  caption?: string;
  parse_mode?: string;
  entities?: Entity[];
  caption_entities?: Entity[];
  reply_markup?: Markup;
  reply_parameters?: { message_id: number; allow_sending_without_reply?: boolean };
  /** The first file, and all of them by the name that `media` knows them by. */
  upload?: Upload & { parts: Record<string, Upload> };
  media?: (Pick<Params, "caption" | "caption_entities" | "parse_mode"> & { type: MediaKind; media: string })[];
  action?: string;
  disable_notification?: boolean;
  file_id?: string;
  url?: string;
  secret_token?: string;
  callback_query_id?: string;
  commands?: MenuEntry[];
  scope?: { type: string; chat_id?: number; user_id?: number };
}

export type Method = (params: Params, signal: AbortSignal) => unknown;

const MB = 1024 * 1024;
const ANSWER_TAP_MS = 15_000;
const DELETE_MS = 48 * 3_600_000;

export function createMethods(world: World): Record<string, Method> {
  const localDir = (): string | undefined => (typeof world.server === "object" ? world.server.localDir : undefined);

  function send(params: Params, content: Partial<Message>): Message {
    const chat = world.reach(params.chat_id ?? 0);
    if (params.message_thread_id && !chat.is_forum) throw badRequest("message thread not found");
    const reply = params.reply_parameters;
    const quoted = reply && world.messages(chat.id).findLast(({ message_id }) => message_id === reply.message_id);
    if (reply && !quoted && !reply.allow_sending_without_reply) throw badRequest("message to be replied not found");
    return world.post({
      chat,
      from: world.bot,
      ...content,
      message_thread_id: params.message_thread_id,
      disable_notification: params.disable_notification,
      reply_markup: acceptMarkup(params.reply_markup),
      reply_to_message: quoted && { ...quoted, reply_to_message: undefined },
    });
  }

  function textOf(params: Params): Pick<Message, "text" | "entities"> {
    return acceptText(params.text ?? "", params.parse_mode, acceptEntities(params.entities, world.isOlder), "text");
  }

  function acceptSize(uploads: Upload[]): void {
    if (uploads.reduce((sum, { bytes }) => sum + bytes.length, 0) > (localDir() ? 2000 : 50) * MB)
      throw new ApiError(413, "Request Entity Too Large");
  }

  function acceptFile(params: Params, kind: MediaKind, upload: Upload | undefined): Partial<Message> {
    if (!upload?.bytes.length) throw badRequest("file must be non-empty");
    acceptSize([upload]);
    if (kind === "photo") acceptPhoto(upload.bytes);
    const given = acceptEntities(params.caption_entities, world.isOlder);
    const { text, entities } = acceptText(params.caption ?? "", params.parse_mode, given, "caption");
    const file = world.store(upload.name, upload.bytes);
    return { caption: text || undefined, caption_entities: entities, ...mediaFields(kind, file, upload.bytes) };
  }

  const sendFile = (kind: MediaKind) => (params: Params) => send(params, acceptFile(params, kind, params.upload));

  /** All of it arrives, or none. */
  function sendMediaGroup({ media = [], upload, ...params }: Params): Message[] {
    acceptAlbum(media.map(({ type }) => type));
    acceptSize(Object.values(upload?.parts ?? {}));
    const contents = media.map(({ type, media: part, ...rest }) => acceptFile(rest, type, upload?.parts[part]));
    const media_group_id = media.length > 1 ? world.newAlbum() : undefined;
    return contents.map((content) => send({ ...params, reply_markup: undefined }, { ...content, media_group_id }));
  }

  function find(params: Params, verb: string): Message {
    const found = world
      .messages(world.reach(params.chat_id ?? 0).id)
      .findLast((m) => m.message_id === params.message_id);
    if (!found) throw badRequest(`message to ${verb} not found`);
    return found;
  }

  function setMenu({ commands = [], scope }: Params): true {
    if (commands.length > 100) throw badRequest("BOT_COMMANDS_TOO_MUCH");
    for (const { command, description } of commands) {
      if (!/^[a-z0-9_]{1,32}$/.test(command)) throw badRequest("BOT_COMMAND_INVALID");
      if (description === "" || [...description].length > 256) throw badRequest("BOT_COMMAND_DESCRIPTION_INVALID");
    }
    const key = `${scope?.chat_id ? world.reach(scope.chat_id).id : 0}:${scope?.user_id ?? 0}`;
    if (commands.length > 0) world.menus.set(key, commands);
    else world.menus.delete(key);
    world.emit("change");
    return true;
  }

  return {
    getMe: () => world.bot,
    getChat: ({ chat_id = 0 }) => world.reach(chat_id),
    getChatMember({ chat_id = 0, user_id }) {
      const { id, type } = world.reach(chat_id);
      const isAdmin = user_id === world.bot.id && (type === "channel" || world.adminIn.has(id));
      const rights = { status: "administrator", can_delete_messages: true, can_post_messages: true };
      return { user: { id: user_id }, ...(isAdmin ? rights : { status: "member" }) };
    },
    getMyCommands: () => world.menus.get("0:0") ?? [],
    getUpdates(params, signal) {
      world.webhook.refusePolling();
      return world.updates.poll(params, signal);
    },
    setWebhook({ url = "", secret_token }) {
      if (url && !localDir()) acceptPublicUrl(url);
      return world.webhook.set(url, secret_token);
    },
    deleteWebhook: () => world.webhook.set(""),
    getWebhookInfo: () => world.webhook.info(),
    sendMessage: (params) => send(params, textOf(params)),
    sendPhoto: sendFile("photo"),
    sendDocument: sendFile("document"),
    sendVideo: sendFile("video"),
    sendAnimation: sendFile("animation"),
    sendAudio: sendFile("audio"),
    sendVoice: sendFile("voice"),
    sendMediaGroup,
    sendChatAction({ chat_id = 0, action = "" }) {
      acceptAction(action);
      world.act(world.reach(chat_id).id, action);
      return true;
    },
    setMyCommands: setMenu,
    deleteMyCommands: setMenu,
    editMessageText(params) {
      const message = find(params, "edit");
      if (message.text === undefined) throw badRequest("there is no text in the message to edit");
      if (message.from?.id !== world.bot.id || (message.reply_markup && !message.reply_markup.inline_keyboard)) {
        throw badRequest("message can't be edited");
      }
      if (params.reply_markup && !params.reply_markup.inline_keyboard) throw badRequest("inline keyboard expected");
      const next = {
        ...textOf(params),
        reply_markup: acceptMarkup(params.reply_markup),
      };
      if (JSON.stringify({ ...message, ...next }) === JSON.stringify(message))
        throw badRequest("message is not modified");
      Object.assign(message, next, { edit_date: Math.floor(world.now() / 1000) });
      world.emit("change");
      return message;
    },
    deleteMessage(params) {
      const message = find(params, "delete");
      const { chat, from, date } = message;
      const hasRight = from?.id === world.bot.id || !chat.type.endsWith("group") || world.adminIn.has(chat.id);
      if (!hasRight || world.now() - date * 1000 > DELETE_MS) throw badRequest("message can't be deleted");
      const list = world.messages(message.chat.id);
      list.splice(list.indexOf(message), 1);
      world.emit("change");
      return true;
    },
    answerCallbackQuery({ callback_query_id = "", text = "" }) {
      if (text.length > 200) throw badRequest("MESSAGE_TOO_LONG");
      if (world.now() - (world.openTaps.get(callback_query_id) ?? 0) > ANSWER_TAP_MS)
        throw badRequest("query is too old and response timeout expired or query ID is invalid");
      world.openTaps.delete(callback_query_id);
      world.toasts.set(callback_query_id, text);
      world.emit("change");
      return true;
    },
    getFile({ file_id = "" }) {
      const bytes = world.files.get(file_id);
      if (!bytes) throw badRequest("invalid file_id");
      const folder = localDir();
      if (!folder && bytes.length > 20 * MB) throw badRequest("file is too big");
      const file_path = join(folder ?? "documents", file_id);
      if (folder) writeFileSync(file_path, bytes);
      return { file_id, file_unique_id: file_id, file_size: bytes.length, file_path };
    },
  };
}
