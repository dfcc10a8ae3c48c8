import type { BotCommand } from "grammy/types";
import type { Context } from "../context.ts";
import { catalogue, type Entry } from "../dispatch/help.ts";
import { describeError } from "../telegram/client.ts";
import { clip } from "./text.ts";

const MAX_ENTRIES = 100;
const MAX_BYTES = 3900;

/** One bad entry fails the whole call, so what Telegram would refuse is left to /help. */
export function toMenu(entries: Entry[]): BotCommand[] {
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

export async function publishMenus({ config, telegram, log }: Context): Promise<void> {
  if (config.ownerId === undefined) return;
  await telegram.api
    .setMyCommands(toMenu(catalogue(config)), { scope: { type: "chat", chat_id: config.ownerId ?? 0 } })
    .catch((error) => log.warn({ cause: describeError(error) }, "could not set the command menu"));
}
