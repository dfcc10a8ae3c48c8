// Run again. Each offer is a row that its tap deletes, so it works once, and also after a restart.

import { retries } from "@telerun/shared/schema";
import { and, eq } from "drizzle-orm";
import type { InlineKeyboardButton } from "grammy/types";
import type { Command } from "../config/model.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../intake/event.ts";
import type { Attempt } from "../store/history.ts";
import { isListed } from "./access.ts";
import type { Match } from "./match.ts";
import type { Wish } from "./request.ts";

/** For telling one button from another. It is no secret: every tap is checked for who made it. */
export function newToken(): string {
  return Math.random().toString(36).slice(2, 12);
}

/** Values stay good when a block's script is mended, but not when what checks them changes. */
function shapeOf({ regex, trigger, parameters }: Command): string {
  return JSON.stringify([
    regex?.pattern.source,
    trigger?.pattern.source,
    parameters.map(({ names, type, secret }) => [names, type, secret]),
  ]);
}

export function toPreset({ command, given, ask }: Match): NonNullable<Wish["preset"]> {
  return { key: command.key, shape: shapeOf(command), given: Array.from(given, (text) => text ?? null), ask };
}

export function fromPreset(
  blocks: Command[],
  { key, shape, given, ask }: NonNullable<Wish["preset"]>,
): Match | undefined {
  const command = blocks.find((block) => block.key === key && shapeOf(block) === shape);
  return command && { command, given: given.map((text) => text ?? undefined), ask };
}

export function offerRetry(ctx: Context, { id, origin, wish }: Attempt, text = "Run again"): InlineKeyboardButton[] {
  // A tap counts only in a chat where the bot takes commands.
  if (!wish || !isListed(ctx.config, { user: origin.user, chat: origin.chat })) return [];
  const offer = {
    run: id,
    token: newToken(),
    user: origin.user.id,
    chat: origin.chat.id,
    wish: JSON.stringify(wish),
  };
  ctx.store.db.insert(retries).values(offer).onConflictDoUpdate({ target: retries.run, set: offer }).run();
  return [{ text, callback_data: `r:${id}:${offer.token}` }];
}

/** Uses the offer up, or says why not. */
export function takeRetry(
  { store: { db } }: Context,
  { user, chat }: Origin,
  run: number,
  token: string,
): Wish | string {
  const isOffer = and(eq(retries.run, run), eq(retries.token, token));
  const offer = db.select().from(retries).where(isOffer).get();
  if (!offer) return "That button was used already.";
  if (offer.user !== user.id || offer.chat !== chat.id) return "That button is someone else's.";
  db.delete(retries).where(isOffer).run();
  return JSON.parse(offer.wish) as Wish;
}
