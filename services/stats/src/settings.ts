import { resolve } from "node:path";
import { inImage } from "@telerun/shared/container";
import { UserError } from "@telerun/shared/errors";

/** What the API calls the bot of the main data folder. */
export const MAIN = "main";

export interface Settings {
  /** More data folders, by name. */
  bots: Map<string, string>;
  host: string;
  port: number;
  token: string | undefined;
}

function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/** The flags replace the variable. A folder need not be there yet. */
function readBots(flags: string[] = [], variable = ""): Map<string, string> {
  const [where, entries] =
    flags.length > 0 ? ["--bot", flags] : ["STATS_BOTS", variable.split(",").filter((entry) => entry.trim())];
  const bots = new Map<string, string>();
  for (const entry of entries) {
    const [, name = "", folder] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/s.exec(entry) ?? [];
    const refusal = (fix: string): UserError => new UserError(`${where} has "${entry.trim()}". ${fix}`);
    if (!folder) throw refusal("Write NAME=FOLDER, such as garage=/data/garage.");
    if (!/^[\p{L}\p{N}_.-]{1,64}$/u.test(name)) throw refusal('A name is 1 to 64 letters, digits, "_", "." or "-".');
    if (name === MAIN) throw refusal(`"${MAIN}" is the name of the main data folder. Choose another.`);
    if (bots.has(name)) throw refusal(`There is a "${name}" already. Give each bot a name of its own.`);
    bots.set(name, resolve(folder));
  }
  return bots;
}

export function readSettings(
  flags: { host?: string; port?: string; bot?: string[] },
  env: Readonly<Record<string, string | undefined>>,
): Settings {
  const port = flags.port || env.STATS_PORT || "8080";
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new UserError(`The stats port is "${port}". Give --port or STATS_PORT a number from 0 to 65535.`);
  }
  const host = flags.host || env.STATS_HOST || "127.0.0.1";
  const token = env.STATS_TOKEN?.trim() || undefined;
  // A container must listen on all of its own addresses. Where its port is published decides who can reach it.
  const reach = (inImage(env) && env.STATS_BIND) || host;
  if (!isLoopback(reach) && !token && !/^(1|true|yes)$/i.test(env.STATS_ALLOW_NO_TOKEN ?? "")) {
    throw new UserError(
      `Stats would show commands and their output to anyone who can reach ${reach}. Set STATS_TOKEN to a long ` +
        "random text, or set STATS_ALLOW_NO_TOKEN=true if that is what you want.",
    );
  }
  return { bots: readBots(flags.bot, env.STATS_BOTS), host, port: Number(port), token };
}
