import { inImage } from "@telerun/shared/container";
import { UserError } from "@telerun/shared/errors";

export interface Settings {
  host: string;
  port: number;
  token: string | undefined;
}

function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

export function readSettings(
  flags: { host?: string; port?: string },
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
  return { host, port: Number(port), token };
}
