import type { BotCommand, BotCommandScope } from "grammy/types";
import type { Config } from "../config/model.ts";
import type { Context } from "../context.ts";
import type { Who } from "../dispatch/access.ts";
import { catalogue, type Entry } from "../dispatch/catalogue.ts";
import { currentChat, recall, remember } from "../store/state.ts";
import { describeError } from "../telegram/client.ts";
import { withRetries } from "../telegram/retry.ts";
import { clip } from "./text.ts";

const MAX_ENTRIES = 100;
const MAX_BYTES = 3900;

/** One bad entry fails the whole call, so what Telegram would refuse is left to /help. */
function toMenu(entries: Entry[]): BotCommand[] {
  const menu = new Map<string, BotCommand>();
  let bytes = 0;
  for (const { name, usage, description } of entries) {
    if (!/^[a-z0-9_]{1,32}$/.test(name) || menu.has(name)) continue;
    const entry = { command: name, description: clip(description.trim() || usage, 256) };
    bytes += Buffer.byteLength(entry.command + entry.description);
    if (bytes > MAX_BYTES || menu.size === MAX_ENTRIES) break;
    menu.set(name, entry);
  }
  return [...menu.values()];
}

function namedUsers({ ownerId, access, commands }: Config): number[] {
  const inCommands = [...commands.values()].flat().flatMap(({ allow }) => [...(allow?.ids ?? [])]);
  return [...new Set([ownerId ?? 0, ...access.allow.ids, ...access.block.ids, ...inCommands])].filter((id) => id > 0);
}

/** Telegram shows the narrowest menu that fits. User 0 stands for anyone whom the config does not name. */
function audiences({ config, store }: Context): [BotCommandScope, Who][] {
  const users = namedUsers(config);
  const alone = (id: number): Who => ({ user: { id }, chat: { id, isPrivate: true } });
  const inGroups = [...config.access.chats].flatMap((id) => {
    const chat_id = currentChat(store, id);
    return [0, ...users].map((user_id): [BotCommandScope, Who] => [
      user_id ? { type: "chat_member", chat_id, user_id } : { type: "chat", chat_id },
      { user: { id: user_id }, chat: { id, isPrivate: false } },
    ]);
  });
  return [
    ...users.map((id): [BotCommandScope, Who] => [{ type: "chat", chat_id: id }, alone(id)]),
    [{ type: "all_private_chats" }, alone(0)],
    ...inGroups,
  ];
}

/** Gives each person the menu of what they may run, and takes away those that no longer apply. A refusal only warns. */
export async function publishMenus(ctx: Context, onlyUser?: number): Promise<void> {
  const { config, store, telegram, log } = ctx;
  let trouble: unknown;
  const note = (error: unknown): void => {
    // Someone who has not opened the chat yet gets their menu with /start.
    if (!/chat not found|USER_/i.test(describeError(error))) trouble ??= error;
  };
  const onFailure = (error: unknown, count: number): void => {
    if (count === 3) log.warn({ cause: describeError(error) }, "could not set the command menu yet; trying again");
  };
  // After a reload the newer call takes over, and this one must not overwrite it.
  const change = (call: () => Promise<unknown>): Promise<unknown> =>
    withRetries(async () => ctx.config === config && call(), ctx.stopping, { onFailure }).catch(note);
  try {
    const chosen = audiences(ctx).filter(([, who]) => onlyUser === undefined || who.user.id === onlyUser);
    const menus = new Map(
      chosen
        .map(([scope, who]) => [JSON.stringify(scope), toMenu(catalogue(config, who))] as const)
        .filter(([, menu]) => menu.length > 0),
    );
    for (const [scope, menu] of menus) {
      if (ctx.config !== config || ctx.stopping.aborted) return;
      await change(() => telegram.api.setMyCommands(menu, { scope: JSON.parse(scope) }));
    }
    if (onlyUser !== undefined || ctx.stopping.aborted) return;
    const before = JSON.parse(recall(store, "menus") ?? "[]") as string[];
    for (const scope of before.filter((old) => !menus.has(old)))
      await change(() => telegram.api.deleteMyCommands({ scope: JSON.parse(scope) }));
    if (ctx.config !== config) return;
    // After a failure the old scopes stay on the list, to be cleared next time.
    await store.persist(() =>
      remember(store, "menus", JSON.stringify([...new Set([...menus.keys(), ...(trouble ? before : [])])])),
    );
  } catch (error) {
    note(error);
  }
  if (trouble && !ctx.stopping.aborted) log.warn({ cause: describeError(trouble) }, "could not set the command menu");
}
