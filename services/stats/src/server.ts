import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { closeServer, listen } from "@telerun/shared/listen";
import { COMMIT, VERSION } from "@telerun/shared/version";
import { type AppOptions, createApp } from "./app.ts";
import type { Settings } from "./settings.ts";
import { openSources } from "./source.ts";

export interface StatsOptions extends Settings, AppOptions {
  dataDir: string;
}

export async function startStats(options: StatsOptions): Promise<{ url: string; stop(): Promise<void> }> {
  const sources = openSources(options.dataDir, options.bots);
  const server = createServer(getRequestListener(createApp(sources, options).fetch));
  const url = await listen(server, options.host, options.port, "--host and --port, or STATS_HOST and STATS_PORT");
  options.log.info({ url, version: VERSION, commit: COMMIT }, "listening");
  return {
    url,
    stop: () =>
      closeServer(server).then(() => {
        for (const source of sources.values()) source.close();
      }),
  };
}
