import { openWriter } from "@telerun/shared/database";
import { createHealthWriter } from "@telerun/shared/health";
import { createLogger, type LoggerOptions } from "@telerun/shared/logger";
import { createRedactor } from "@telerun/shared/redact";
import type { Loaded } from "./config/load.ts";
import { type Context, TIMING, type Timing } from "./context.ts";
import { startPolling } from "./intake/poll.ts";
import { publishMenus } from "./replies/menu.ts";
import { Outbox } from "./replies/outbox.ts";
import { Jobs } from "./runs/jobs.ts";
import { createHistory } from "./store/history.ts";
import { Store } from "./store/store.ts";
import { createTelegram } from "./telegram/client.ts";

export interface BotOptions {
  /** Its config has a token. */
  loaded: Loaded;
  dataDir: string;
  log: Pick<LoggerOptions, "level" | "stream">;
  timing?: Partial<Timing>;
}

export interface Bot {
  /** Resolves when the backlog is dealt with and the bot takes commands. */
  ready: Promise<void>;
  /** Rejects when the bot cannot go on. The caller then stops it. */
  done: Promise<void>;
  ctx: Context;
  stop(): Promise<void>;
}

/** Wires the parts together and starts them. */
export async function startBot(options: BotOptions): Promise<Bot> {
  const { dataDir } = options;
  const { config, warnings } = options.loaded;
  const timing = { ...TIMING, ...options.timing };
  const log = createLogger({ ...options.log, service: "bot", redact: (line) => ctx.redact.text(line) });
  const telegram = await createTelegram({
    token: config.token ?? "",
    apiRoot: config.apiRoot,
    graceMs: timing.graceMs,
  });
  const store = new Store(openWriter(dataDir));
  const ctx: Context = {
    config,
    redact: createRedactor(config.secrets),
    dataDir,
    timing,
    log,
    health: createHealthWriter(dataDir),
    telegram,
    store,
    history: createHistory(store, log),
    outbox: new Outbox(() => ctx),
    jobs: new Jobs(() => ctx),
  };
  for (const warning of warnings) log.warn(warning);
  ctx.health("starting");
  ctx.outbox.resume();

  const ready = Promise.withResolvers<void>();
  const intake = startPolling(ctx, () => {
    ready.resolve();
    void publishMenus(ctx);
  });
  return {
    ready: ready.promise,
    done: intake.done,
    ctx,
    async stop() {
      await intake.stop();
      ctx.health("stopped");
      store.db.$client.close();
      telegram.transport.close();
    },
  };
}
