// Turns one message into calls to Telegram.
import { existsSync } from "node:fs";
import { type Api, InputFile } from "grammy";
import type { InlineKeyboardMarkup } from "grammy/types";
import type { OutgoingMessage } from "../model/message.ts";
import type { Spool } from "../store/spool.ts";
import { describeError, errorCode, movedTo } from "../telegram/client.ts";
import { toEntities } from "../values/text.ts";
import { defuseLinks, defuseLinksInHtml } from "./links.ts";

/** Whether sending the same again would get the same answer. */
export function isRefusal(error: unknown): boolean {
  return [400, 403, 413].includes(errorCode(error) ?? 0) && movedTo(error) === undefined;
}

export function ignoreRefusal(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
}

/** A post that is too old to delete can still be edited, so that it does not go on saying that it runs. */
async function retire(api: Api, chat: OutgoingMessage["to"]["chat"], post: number): Promise<void> {
  await api.deleteMessage(chat, post).catch(async (error: unknown) => {
    ignoreRefusal(error);
    if (!/not found/.test(describeError(error)))
      await api.editMessageText(chat, post, "See below.").catch(ignoreRefusal);
  });
}

/** Gives the id of the message that now shows the message. What Telegram refuses is tried in a plainer form. */
export async function deliver(
  api: Api,
  spool: Spool,
  message: OutgoingMessage,
  post: number | undefined,
): Promise<number | undefined> {
  const { to, file, markup } = message;
  if (message.erase) return void (await api.deleteMessage(to.chat, message.erase));
  if (file && !existsSync(spool.path(file.spool)))
    return deliver(api, spool, withoutFile(message, "it is gone from the data folder"), post);
  const canEdit = !message.resend && !file && (!markup || "inline_keyboard" in markup);
  try {
    if (post && canEdit) return await edit(api, message, post);
    if (post) await retire(api, to.chat, post);
    return await send(api, spool, message);
  } catch (error) {
    if (!isRefusal(error) || errorCode(error) === 403) throw error;
    if (post && canEdit)
      return deliver(api, spool, { ...message, ...(message.html ? { html: undefined } : { resend: true }) }, post);
    const next = plainer(message, error);
    if (!next) throw error;
    return deliver(api, spool, next, undefined);
  }
}

function plainer(message: OutgoingMessage, error: unknown): OutgoingMessage | undefined {
  const { to, file } = message;
  const cause = describeError(error);
  if (/chat not found/i.test(cause)) return undefined;
  if (to.thread && /thread|topic/i.test(cause)) return { ...message, to: { chat: to.chat } };
  if (message.html) return { ...message, html: undefined };
  if (file?.photo) return { ...message, file: { ...file, photo: false } };
  if (file) return withoutFile(message, errorCode(error) === 413 ? "it is over Telegram's limit of 50 MB" : cause);
  return message.markup && { ...message, markup: undefined };
}

/** What stands in for a message that was refused in every form, unless the chat itself is out of reach. */
export function refusalNotice({ to, run, post, erase }: OutgoingMessage, error: unknown): OutgoingMessage | undefined {
  if (errorCode(error) === 403 || (erase ? /not found/ : /chat not found/i).test(describeError(error)))
    return undefined;
  const undeleted =
    "I could not delete this, and it holds a secret. Delete it yourself. In a group, I must be an admin to.";
  if (erase) return { to: { ...to, replyTo: erase }, text: [undeleted] };
  const rest = run ? [" To see what was kept, send ", { code: `/history ${run}` }] : [];
  return { to, run, post, text: [`Telegram refused my message: ${describeError(error)}.`, ...rest] };
}

export function withoutFile({ file, ...message }: OutgoingMessage, why: string): OutgoingMessage {
  return { ...message, text: [`Could not send ${file?.name}: ${why}.\n`, ...message.text] };
}

function formatted({ html, text: parts }: OutgoingMessage): [text: string, options: object] {
  const { text, entities } = toEntities(defuseLinks(parts));
  const link_preview_options = { is_disabled: true };
  return html
    ? [defuseLinksInHtml(html), { parse_mode: "HTML", link_preview_options }]
    : [text, { entities, link_preview_options }];
}

async function edit(api: Api, message: OutgoingMessage, post: number): Promise<number> {
  const [text, options] = formatted(message);
  const reply_markup = message.markup as InlineKeyboardMarkup | undefined;
  await api.editMessageText(message.to.chat, post, text, { ...options, reply_markup }).catch((error: unknown) => {
    if (!/message is not modified/.test(describeError(error))) throw error;
  });
  return post;
}

async function send(api: Api, spool: Spool, message: OutgoingMessage): Promise<number> {
  const { to, file } = message;
  const common = {
    message_thread_id: to.thread,
    disable_notification: to.silent || undefined,
    reply_parameters: to.replyTo ? { message_id: to.replyTo, allow_sending_without_reply: true } : undefined,
    reply_markup: message.markup,
  };
  if (!file) {
    const [text, options] = formatted(message);
    return (await api.sendMessage(to.chat, text, { ...common, ...options })).message_id;
  }
  const { text: caption, entities: caption_entities } = toEntities(defuseLinks(message.text));
  const upload = new InputFile(spool.path(file.spool), file.name);
  const options = { ...common, ...(caption ? { caption, caption_entities } : {}) };
  return (await (file.photo ? api.sendPhoto(to.chat, upload, options) : api.sendDocument(to.chat, upload, options)))
    .message_id;
}
