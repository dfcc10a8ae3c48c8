import { type Bot, startBot } from "@telerun/bot/bot";
import type { Loaded } from "@telerun/bot/config/load";
import { type Invocation, stopRequested } from "./invocation.ts";

/** Runs the bot until a signal, its own failure, or the end of what `beside` starts. */
export async function serveBot(
  { dataDir, env }: Invocation,
  loaded: Loaded,
  beside?: (bot: Bot) => Promise<void>,
): Promise<void> {
  const stopped = stopRequested();
  const bot = await startBot({ loaded, dataDir, log: { level: env.LOG_LEVEL || undefined } });
  try {
    await Promise.race([stopped, bot.done, ...(beside ? [beside(bot)] : [])]);
  } finally {
    await bot.stop();
  }
}
