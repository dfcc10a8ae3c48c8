// Asks Telegram only what changes nothing: a getUpdates here would cut off the running bot's poll.
import type { Config } from "@telerun/bot/model/config";
import { createTelegram, describeError, isWrongToken, type Telegram } from "@telerun/bot/telegram/client";
import { formatDuration } from "@telerun/shared/time";
import { checkChats } from "./chats.ts";
import { about, type Finding } from "./finding.ts";

const PATIENCE_MS = 10_000;
const MAX_SKEW_MS = 30_000;
const SET_CLOCK = "On the machine itself, run: sudo timedatectl set-ntp true";

function skip(why: string, ...topics: string[]): Finding[] {
  return topics.map((topic) => about(topic).skipped(why));
}

function checkClock(date: string | undefined): Finding {
  const { ok, fault, skipped } = about("clock");
  const skew = Date.now() - Date.parse(date ?? "");
  if (Number.isNaN(skew)) return skipped("the server did not tell its time");
  if (Math.abs(skew) <= MAX_SKEW_MS) return ok("agrees with Telegram's");
  return fault(`is ${formatDuration(Math.abs(skew))} ${skew > 0 ? "ahead of" : "behind"} Telegram's. ${SET_CLOCK}`);
}

function unreachable(route: string, error: unknown, { proxy }: Config): Finding[] {
  const cause = describeError(error);
  // A Pi has no clock that runs while it is off, and TLS fails before any answer can tell the time.
  const isClock = /not yet valid|has expired/.test(cause);
  const fix = isClock
    ? "See the clock"
    : `Check the network, DNS, api_root and ${proxy ? "the proxy" : "whether you need a proxy"}`;
  return [
    about("route").fault(`cannot reach ${route}: ${cause}. ${fix}.`),
    ...(isClock ? [about("clock").fault(`says ${new Date().toISOString()}. If that is wrong: ${SET_CLOCK}`)] : []),
    ...skip("needs Telegram", ...(isClock ? [] : ["clock"]), "token", "webhook", "chat", "privacy"),
  ];
}

async function checkWebhook(api: Telegram["api"], { webhook }: Config): Promise<Finding> {
  const { ok, fault, warning } = about("webhook");
  const { url, last_error_message, pending_update_count } = await api.getWebhookInfo();
  if (!url) return webhook ? warning("is not set at Telegram yet. Start the bot.") : ok("none is in the way");
  // The rest of the address may be a secret.
  const host = URL.parse(url)?.host;
  if (url !== webhook?.url)
    return fault(`updates go to ${host}, and not to this bot. Stop the program that set it, then restart the bot.`);
  return last_error_message && pending_update_count > 0
    ? fault(
        `Telegram cannot deliver to ${host}: ${last_error_message}. Make that address lead to port ${webhook.port}.`,
      )
    : ok(`updates go to ${host}`);
}

async function examine({ api, transport }: Telegram, config: Config, state: Map<string, string>): Promise<Finding[]> {
  const route = `${new URL(config.apiRoot).host}${config.proxy ? ` through ${new URL(config.proxy).host}` : ""}`;
  const found: Finding[] = [];
  try {
    // grammY does not hand on an answer's headers.
    const answer = await transport.open(`${config.apiRoot}/bot${config.token}/getMe`, {
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    found.push(about("route").ok(`${route} answers`), checkClock(answer.resume().headers.date));
    const me = await api.getMe();
    found.push(about("token").ok(`is for @${me.username}`), await checkWebhook(api, config));
    return [...found, ...(await checkChats(api, me, config, state))];
  } catch (error) {
    if (!isWrongToken(error)) return unreachable(route, error, config);
    const fix = "Copy it again from @BotFather. If you set api_root, check that too.";
    return [
      ...found,
      about("token").fault(`was refused (${describeError(error)}). ${fix}`),
      ...skip("needs the token", "webhook", "chat", "privacy"),
    ];
  }
}

export async function checkTelegram(config: Config, state: Map<string, string>): Promise<Finding[]> {
  if (!config.token) {
    return [
      about("token").fault(
        'there is none. Send /newbot to @BotFather, then set TELEGRAM_BOT_TOKEN or run "telerun init".',
      ),
      ...skip("needs the token", "route", "clock", "webhook", "chat", "privacy"),
    ];
  }
  const telegram = await createTelegram({ ...config, token: config.token, graceMs: PATIENCE_MS });
  try {
    return await examine(telegram, config, state);
  } finally {
    telegram.transport.close();
  }
}
