import type { HealthState } from "@telerun/shared/health";
import type { Logger } from "@telerun/shared/logger";
import type { Redactor } from "@telerun/shared/redact";
import type { Loaded } from "./config/load.ts";
import type { Config } from "./config/model.ts";
import type { Albums } from "./dispatch/albums.ts";
import type { Dialogs } from "./dispatch/dialog/dialogs.ts";
import type { Rates } from "./dispatch/rates.ts";
import type { Outbox } from "./replies/outbox.ts";
import type { Jobs } from "./runs/jobs.ts";
import type { History } from "./store/history.ts";
import type { Spool } from "./store/spool.ts";
import type { Store } from "./store/store.ts";
import type { Telegram } from "./telegram/client.ts";

/** The waits that are not settings. Tests shorten them. */
export const TIMING = {
  pollSeconds: 25,
  /** How late an answer from Telegram may be. */
  graceMs: 10_000,
  /** How long commands get to finish when the bot stops. */
  stopGraceMs: 5000,
  /** When a run first shows its progress, and the least time between edits in a chat. */
  progressMs: 1000,
  editMs: 1900,
  /** A job that took longer than this ends with a new message. */
  ringMs: 30_000,
  dialogMs: 300_000,
  /** How long an album's files wait for its caption, and a chat's messages for an upload before them. */
  albumMs: 3000,
  uploadMs: 5000,
  /** The wall clock for schedules, and how often they look at it. */
  now: (): number => Date.now(),
  clockMs: 20_000,
};
export type Timing = typeof TIMING;

/** The parts of a running bot, wired once in bot.ts. */
export interface Context {
  config: Config;
  redact: Redactor;
  readonly dataDir: string;
  readonly timing: Timing;
  readonly log: Logger;
  readonly health: (state: HealthState) => void;
  readonly telegram: Telegram;
  readonly store: Store;
  readonly history: History;
  readonly outbox: Outbox;
  readonly jobs: Jobs;
  readonly spool: Spool;
  readonly rates: Rates;
  readonly dialogs: Dialogs;
  readonly albums: Albums;
  /** Reads the config file again. */
  readonly load: () => Promise<Loaded>;
  /** Aborts when the bot begins to stop. */
  readonly stopping: AbortSignal;
}
