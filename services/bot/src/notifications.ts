// Wires what speaks without being asked: schedules, and what arrives on the [listen] port.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "@telerun/shared/logger";
import type { Dispatch } from "./dispatch/dispatch.ts";
import { runSchedules } from "./intake/schedule.ts";
import type { Attempt, NewAttempt } from "./model/attempt.ts";
import type { LiveConfig } from "./model/config.ts";
import type { Content } from "./model/message.ts";
import type { Timing } from "./model/timing.ts";
import type { Outbox } from "./replies/outbox.ts";
import type { Leftovers } from "./runs/leftovers.ts";
import type { Buttons } from "./store/buttons.ts";
import type { OutboxRows } from "./store/outbox-rows.ts";
import type { Spool } from "./store/spool.ts";
import type { State } from "./store/state.ts";
import type { Store } from "./store/store.ts";

interface Deps {
  live: LiveConfig;
  store: Store;
  state: State;
  spool: Spool;
  buttons: Buttons;
  rows: OutboxRows;
  outbox: Outbox;
  leftovers: Leftovers;
  openAttempts(): Attempt[];
  dispatch: Dispatch;
  recover(): void;
  /** Gets each request first. False if it is not for a client's route. */
  serveClient(request: IncomingMessage, response: ServerResponse): boolean;
  timing: Timing;
  stopping: AbortSignal;
  log: Logger;
}

export interface Notifications {
  builtins: Record<"schedules" | "mute" | "unmute", (attempt: NewAttempt) => Content>;
  /** Gives the function that closes the port. */
  start(): Promise<() => Promise<void>>;
  onReload(): void;
}

export function createNotifications(deps: Deps): Notifications {
  const none = (): Content => ({ text: ["There is none."] });
  return {
    builtins: { schedules: none, mute: none, unmute: none },
    async start() {
      const { listen } = deps.live.config;
      const close = listen && (await (await import("./intake/listen.ts")).startListening(deps, listen));
      void runSchedules(deps);
      return close ?? (async () => {});
    },
    onReload: () => void runSchedules(deps),
  };
}
