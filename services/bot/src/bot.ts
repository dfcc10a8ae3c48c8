import { databasePath, explainDatabaseError, openWriter } from "@telerun/shared/database";
import { createHealthWriter } from "@telerun/shared/health";
import { createLogger, type LoggerOptions } from "@telerun/shared/logger";
import { createRedactor } from "@telerun/shared/redact";
import type { Loaded } from "./config/load.ts";
import { type Context, TIMING, type Timing } from "./context.ts";
import { Albums } from "./dispatch/albums.ts";
import { Dialogs } from "./dispatch/dialog/dialogs.ts";
import { expire } from "./dispatch/dialog/ending.ts";
import { offerPairing, withOwner } from "./dispatch/pairing.ts";
import { Rates } from "./dispatch/rates.ts";
import type { Me } from "./intake/event.ts";
import { startPolling } from "./intake/poll.ts";
import { runSchedules } from "./intake/schedule.ts";
import { reload } from "./reload.ts";
import { publishMenus } from "./replies/menu.ts";
import { Outbox } from "./replies/outbox.ts";
import { STOPPING } from "./runs/job.ts";
import { Jobs } from "./runs/jobs.ts";

import { createHistory } from "./store/history.ts";
import { claimFolder } from "./store/lock.ts";
import { keepPruning } from "./store/prune.ts";
import { Spool } from "./store/spool.ts";
import { Store } from "./store/store.ts";
import { createTelegram } from "./telegram/client.ts";

export interface BotOptions {
  /** Its config has a token. */
  loaded: Loaded;
  load(): Promise<Loaded>;
  dataDir: string;
  log: Pick<LoggerOptions, "level" | "stream">;
  timing?: Partial<Timing>;
}

export interface Bot {
  /** Resolves when the bot is in touch with Telegram. */
  ready: Promise<void>;
  /** Rejects when the bot cannot go on. The caller then stops it. */
  done: Promise<void>;
  ctx: Context;
  reload(): Promise<unknown>;
  stop(): Promise<void>;
}

/** Wires the parts together. `cleanup` closes them in the opposite order. */
async function createContext(options: BotOptions, cleanup: AsyncDisposableStack): Promise<Context> {
  const { dataDir } = options;
  const { config } = options.loaded;
  const timing = { ...TIMING, ...options.timing };
  const redact = (text: string): string => ctx.redact.text(text);
  const log = createLogger({ ...options.log, service: "bot", redact });
  const stopping = new AbortController();
  cleanup.defer(claimFolder(dataDir));
  const telegram = await createTelegram({ ...config, token: config.token ?? "", graceMs: timing.graceMs });
  cleanup.defer(telegram.transport.close);
  const store = new Store(openWriter(dataDir));
  cleanup.defer(() => void store.db.$client.close());
  const ctx: Context = {
    config: withOwner(config, store),
    redact: createRedactor(config.secrets),
    dataDir,
    timing,
    log,
    health: createHealthWriter(dataDir),
    telegram,
    store,
    spool: new Spool(dataDir),
    history: createHistory(store, log),
    outbox: new Outbox(() => ctx, store),
    jobs: new Jobs(() => ctx),
    rates: new Rates(store),
    dialogs: new Dialogs(store, timing.dialogMs, (dialog) => expire(ctx, dialog)),
    albums: new Albums(store),
    load: options.load,
    stopping: stopping.signal,
  };
  // With the 5 s of grace, these add up to 9 s: Docker kills at 10.
  cleanup.defer(() => ctx.outbox.close(1000));
  cleanup.defer(() => ctx.jobs.stop(timing.stopGraceMs, 3000));
  cleanup.defer(() => {
    ctx.health("stopped");
    stopping.abort(STOPPING);
    ctx.dialogs.close();
  });
  return ctx;
}

export async function startBot(options: BotOptions): Promise<Bot> {
  const cleanup = new AsyncDisposableStack();
  try {
    const ctx = await createContext(options, cleanup);
    for (const warning of options.loaded.warnings) ctx.log.warn(warning);
    ctx.health("starting");
    ctx.outbox.resume();

    const ready = Promise.withResolvers<void>();
    const onReady = (me: Me): void => {
      ready.resolve();
      void offerPairing(ctx, me);
      void publishMenus(ctx);
      // Not sooner: TLS has just vouched for the clock.
      void keepPruning(ctx, ctx.stopping);
    };
    const { listen, webhook } = ctx.config;
    if (listen) cleanup.defer(await (await import("./intake/listen.ts")).startListening(ctx, listen));
    const intake = webhook
      ? await (await import("./intake/webhook.ts")).startWebhook(ctx, webhook, onReady)
      : startPolling(ctx, onReady);
    cleanup.defer(intake.stop);
    void runSchedules(ctx);
    return {
      ready: ready.promise,
      done: intake.done,
      ctx,
      reload: () => reload(ctx),
      stop: () => cleanup.disposeAsync(),
    };
  } catch (error) {
    await cleanup.disposeAsync();
    throw explainDatabaseError(databasePath(options.dataDir), error);
  }
}
