import { type Bot, type BotOptions, startBot } from "@telerun/bot/bot";
import type { Loaded } from "@telerun/bot/config/load";
import { createLogger } from "@telerun/shared/logger";
import { COMMIT, VERSION } from "@telerun/shared/version";
import { isMissing, loadOrExample } from "./configuration.ts";
import { atTerminal, type Invocation, stopRequested } from "./invocation.ts";

/** Runs the bot until a signal, its own failure, or the end of what `beside` starts. */
export async function serveBot(
  { dataDir, env }: Invocation,
  source: Pick<BotOptions, "loaded" | "load">,
  beside?: (bot: Bot) => Promise<void>,
): Promise<void> {
  const stopped = stopRequested();
  const log = { level: env.LOG_LEVEL || undefined };
  createLogger({ ...log, service: "bot" }).info({ version: VERSION, commit: COMMIT }, "starting");
  const bot = await startBot({ ...source, dataDir, log });
  process.on("SIGHUP", () => void bot.reload());
  try {
    await Promise.race([stopped, bot.done, ...(beside ? [beside(bot)] : [])]);
  } finally {
    await bot.stop();
  }
}

/** At a terminal, offers to set a token if there is none. */
export async function loadAfterSetup(invocation: Invocation, mayDecline: boolean): Promise<Loaded> {
  const isFirstRun = isMissing(invocation.configPath);
  const loaded = isFirstRun && atTerminal() ? undefined : await loadOrExample(invocation);
  if (loaded && (loaded.config.token || !atTerminal())) return loaded;
  const { setUp } = await import("./setup.ts");
  await setUp(invocation, mayDecline);
  return loadOrExample(invocation);
}
