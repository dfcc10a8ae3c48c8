import { UserError } from "@telerun/shared/errors";

export interface Settings {
  host: string;
  port: number;
}

export function readSettings(
  flags: { host?: string; port?: string },
  env: Readonly<Record<string, string | undefined>>,
): Settings {
  const port = flags.port || env.STATS_PORT || "8080";
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new UserError(`The stats port is "${port}". Give --port or STATS_PORT a number from 0 to 65535.`);
  }
  return { host: flags.host || env.STATS_HOST || "127.0.0.1", port: Number(port) };
}
