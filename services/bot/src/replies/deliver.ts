// Turns one letter into calls to Telegram.
import { existsSync } from "node:fs";
import { type Api, InputFile } from "grammy";
import type { InlineKeyboardMarkup } from "grammy/types";
import type { Spool } from "../store/spool.ts";
import { describeError, errorCode, movedTo } from "../telegram/client.ts";
import type { Letter } from "./letter.ts";
import { defuseLinks, defuseLinksInHtml } from "./links.ts";
import { toEntities } from "./text.ts";

/** Whether sending the same again would get the same answer. */
export function isRefusal(error: unknown): boolean {
  return [400, 403, 413].includes(errorCode(error) ?? 0) && movedTo(error) === undefined;
}

function ignoreRefusal(error: unknown): void {
  if (!isRefusal(error)) throw error;
}

/** A post that is too old to delete can still be edited, so that it does not go on saying that it runs. */
async function retire(api: Api, chat: Letter["to"]["chat"], post: number): Promise<void> {
  await api.deleteMessage(chat, post).catch(async (error: unknown) => {
    ignoreRefusal(error);
    if (!/not found/.test(describeError(error)))
      await api.editMessageText(chat, post, "See below.").catch(ignoreRefusal);
  });
}

/** Gives the id of the message that now shows the letter. What Telegram refuses is tried in a plainer form. */
export async function deliver(
  api: Api,
  spool: Spool,
  letter: Letter,
  post: number | undefined,
): Promise<number | undefined> {
  const { to, file, markup } = letter;
  if (letter.erase) return void (await api.deleteMessage(to.chat, letter.erase));
  if (file && !existsSync(spool.path(file.spool)))
    return deliver(api, spool, withoutFile(letter, "it is gone from the data folder"), post);
  const canEdit = !letter.anew && !file && (!markup || "inline_keyboard" in markup);
  try {
    if (post && canEdit) return await edit(api, letter, post);
    if (post) await retire(api, to.chat, post);
    return await send(api, spool, letter);
  } catch (error) {
    if (!isRefusal(error) || errorCode(error) === 403) throw error;
    if (post && canEdit)
      return deliver(api, spool, { ...letter, ...(letter.html ? { html: undefined } : { anew: true }) }, post);
    const next = plainer(letter, error);
    if (!next) throw error;
    return deliver(api, spool, next, undefined);
  }
}

function plainer(letter: Letter, error: unknown): Letter | undefined {
  const { to, file } = letter;
  const cause = describeError(error);
  if (/chat not found/i.test(cause)) return undefined;
  if (to.thread && /thread|topic/i.test(cause)) return { ...letter, to: { chat: to.chat } };
  if (letter.html) return { ...letter, html: undefined };
  if (file?.photo) return { ...letter, file: { ...file, photo: false } };
  if (file) return withoutFile(letter, errorCode(error) === 413 ? "it is over Telegram's limit of 50 MB" : cause);
  return letter.markup && { ...letter, markup: undefined };
}

/** What stands in for a message that was refused in every form, unless the chat itself is out of reach. */
export function refusalNotice({ to, run, post, erase }: Letter, error: unknown): Letter | undefined {
  if (erase || errorCode(error) === 403 || /chat not found/i.test(describeError(error))) return undefined;
  const rest = run ? [" To see what was kept, send ", { code: `/history ${run}` }] : [];
  return { to, run, post, text: [`Telegram refused my message: ${describeError(error)}.`, ...rest] };
}

export function withoutFile({ file, ...letter }: Letter, why: string): Letter {
  return { ...letter, text: [`Could not send ${file?.name}: ${why}.\n`, ...letter.text] };
}

function formatted({ html, text: parts }: Letter): [text: string, options: object] {
  const { text, entities } = toEntities(defuseLinks(parts));
  const link_preview_options = { is_disabled: true };
  return html
    ? [defuseLinksInHtml(html), { parse_mode: "HTML", link_preview_options }]
    : [text, { entities, link_preview_options }];
}

async function edit(api: Api, letter: Letter, post: number): Promise<number> {
  const [text, options] = formatted(letter);
  const reply_markup = letter.markup as InlineKeyboardMarkup | undefined;
  await api.editMessageText(letter.to.chat, post, text, { ...options, reply_markup }).catch((error: unknown) => {
    if (!/message is not modified/.test(describeError(error))) throw error;
  });
  return post;
}

async function send(api: Api, spool: Spool, letter: Letter): Promise<number> {
  const { to, file } = letter;
  const common = {
    message_thread_id: to.thread,
    reply_parameters: to.replyTo ? { message_id: to.replyTo, allow_sending_without_reply: true } : undefined,
    reply_markup: letter.markup,
  };
  if (!file) {
    const [text, options] = formatted(letter);
    return (await api.sendMessage(to.chat, text, { ...common, ...options })).message_id;
  }
  const { text: caption, entities: caption_entities } = toEntities(defuseLinks(letter.text));
  const upload = new InputFile(spool.path(file.spool), file.name);
  const options = { ...common, ...(caption ? { caption, caption_entities } : {}) };
  return (await (file.photo ? api.sendPhoto(to.chat, upload, options) : api.sendDocument(to.chat, upload, options)))
    .message_id;
}
