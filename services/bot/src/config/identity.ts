// Who the bot is and whom it serves: from the environment, or else from [config].

import type { Config } from "../model/config.ts";
import { HOSTED_API } from "../model/hosted.ts";
import { parseId } from "./fields.ts";
import type { Report } from "./problems.ts";
import type { File } from "./schema.ts";
import { expand, type Scope } from "./scope.ts";

export const TOKEN_RULE = "must look like 123456:ABC-def, as @BotFather gives it";
export const OWNER_RULE = "must be your numeric Telegram id, not a username. The bot tells it to whoever sends it /id";

export function parseToken(text: string): string | undefined {
  return /^\d+:[\w-]+$/.test(text) ? text : undefined;
}

export function parseOwner(text: string): number | undefined {
  return text.startsWith("-") ? undefined : parseId(text);
}

export function parseUrl(text: string, schemes: RegExp = /^https?:$/): string | undefined {
  return schemes.test(URL.parse(text)?.protocol ?? "") ? text : undefined;
}

export function compileIdentity(
  file: File,
  constants: Scope,
  report: Report,
): Pick<Config, "token" | "ownerId" | "apiRoot"> {
  function read<T>(
    key: "token" | "ownerid" | "api_root",
    variable: string,
    parse: (text: string) => T | undefined,
    rule: string,
  ): T | undefined {
    const override = constants.env[variable]?.trim();
    const text = override || expand(file.config[key] ?? "", constants, report.at("config"), key).trim();
    const value = text ? parse(text) : undefined;
    if (text && value === undefined) {
      if (override) report.error(`${variable} ${rule}`);
      else report.error(`${key} ${rule}`, "config", key);
    }
    return value;
  }
  const apiRoot = read(
    "api_root",
    "TELEGRAM_API_ROOT",
    parseUrl,
    "must be an address that starts with http:// or https://",
  );
  return {
    token: read("token", "TELEGRAM_BOT_TOKEN", parseToken, TOKEN_RULE),
    ownerId: read("ownerid", "TELEGRAM_OWNER_ID", parseOwner, OWNER_RULE),
    apiRoot: (apiRoot ?? HOSTED_API).replace(/\/+$/, ""),
  };
}

/** A token, and its secret half alone where that is long enough not to be an ordinary word. */
export function tokenSecrets(token: string | undefined): string[] {
  const secret = token?.split(":")[1] ?? "";
  return token && parseToken(token) ? [token, ...(secret.length >= 16 ? [secret] : [])] : [];
}
