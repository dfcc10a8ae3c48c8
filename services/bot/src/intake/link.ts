import { databasePath, explainDatabaseError, isDamage } from "@telerun/shared/database";
import { UserError } from "@telerun/shared/errors";
import type { HealthState } from "@telerun/shared/health";
import type { Logger } from "@telerun/shared/logger";
import type { Api } from "grammy";
import { isStorageError } from "../store/store.ts";
import { backoffMs } from "../telegram/backoff.ts";
import { type ApiSignal, describeError, errorCode, isWrongToken, retryAfterMs } from "../telegram/client.ts";
import { pause } from "../values/pause.ts";
import type { Me } from "./update.ts";

const TROUBLE = {
  offline: "cannot reach Telegram; trying again until it answers",
  conflict: "another program takes this bot's updates, by polling or by a webhook. Stop it, or give each its own token",
  storage: "cannot write to the database, so commands wait at Telegram. Free some disk space, or end what locks it",
} as const;

/** Telegram answers, but cannot work with the set-up. The message has the fix. It may also pass by itself. */
export class SetupProblem extends Error {}

interface Deps {
  api: Api;
  apiRoot: string;
  dataDir: string;
  health(state: HealthState): void;
  onReconnect(): void;
  log: Logger;
}

/** The state of the connection to Telegram: keeps health true, and logs an outage and its end once each. */
export class Link {
  readonly #deps: Deps;
  #state: HealthState = "starting";
  #failures = 0;
  #trouble: string | undefined;
  #me: Me | undefined;
  /** When the present outage began, on the steady clock. */
  downSince: number | undefined;

  constructor(deps: Deps) {
    this.#deps = deps;
  }

  async identify(signal: AbortSignal): Promise<Me> {
    this.#me ??= await this.#deps.api.getMe(signal as ApiSignal).catch((error: unknown) => {
      throw isWrongToken(error) ? this.#wrongToken(error) : error;
    });
    return this.#me;
  }

  succeeded(): void {
    const { log, health, onReconnect } = this.#deps;
    health("ok");
    if (this.#state !== "ok")
      log.info({ bot: this.#me?.username }, this.#failures ? "working again" : "connected to Telegram");
    if (this.#failures > 0) onReconnect();
    this.#state = "ok";
    this.#failures = 0;
    this.#trouble = undefined;
    this.downSince = undefined;
  }

  /** Waits before the next try, or throws if no try can succeed. */
  async failed(error: unknown, since: number, signal: AbortSignal): Promise<void> {
    if (signal.aborted || error instanceof UserError) throw error;
    if (errorCode(error) === 401) throw this.#wrongToken(error);
    if (isDamage(error)) throw explainDatabaseError(databasePath(this.#deps.dataDir), error);
    const state = isStorageError(error) ? "storage" : errorCode(error) === 409 ? "conflict" : "offline";
    const trouble = error instanceof SetupProblem ? error.message : TROUBLE[state];
    const cause = error instanceof SetupProblem ? error.cause : error;
    if (trouble !== this.#trouble) this.#deps.log.warn({ cause: describeError(cause) }, trouble);
    this.#trouble = trouble;
    this.#state = state;
    this.#deps.health(state);
    // In a conflict nothing waits: the other program takes it.
    this.downSince = state === "conflict" ? undefined : (this.downSince ?? since);
    await pause(Math.max(retryAfterMs(error), backoffMs(++this.#failures)), signal);
  }

  #wrongToken(error: unknown): UserError {
    return new UserError(
      `${new URL(this.#deps.apiRoot).host} refused the token (${describeError(error)}). Copy it again from ` +
        "@BotFather into TELEGRAM_BOT_TOKEN or the config's token. If you set api_root, check that too.",
    );
  }
}
