import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { closeServer, listen } from "@telerun/shared/listen";
import type { Logger } from "@telerun/shared/logger";
import { createApp } from "./app.ts";
import type { Settings } from "./settings.ts";

export interface StatsOptions extends Settings {
  dataDir: string;
  pageDir: string;
  log: Logger;
}

export async function startStats(options: StatsOptions): Promise<{ url: string; stop(): Promise<void> }> {
  const server = createServer(getRequestListener(createApp(options).fetch));
  const url = await listen(server, options.host, options.port, "--host and --port, or STATS_HOST and STATS_PORT");
  options.log.info({ url }, "listening");
  return { url, stop: () => closeServer(server) };
}
