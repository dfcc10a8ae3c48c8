// Wires what speaks without being asked: schedules, and what arrives on the [listen] port.

import type { IncomingMessage, ServerResponse } from "node:http";
import { syncHeartbeats } from "./intake/alerts/heartbeats.ts";
import { createMutes } from "./intake/alerts/mutes.ts";
import { Scheduler, type SchedulerDeps } from "./intake/schedule.ts";
import { answerSchedules } from "./intake/schedule-list.ts";
import type { NewAttempt } from "./model/attempt.ts";
import type { Content } from "./model/message.ts";
import type { Outbox } from "./replies/outbox.ts";
import { createAlertRows } from "./store/alert-rows.ts";
import type { Buttons } from "./store/buttons.ts";
import type { Spool } from "./store/spool.ts";

interface Deps extends SchedulerDeps {
  spool: Spool;
  buttons: Buttons;
  outbox: Outbox;
  /** Gets each request first. False if it is not for a client's route. */
  serveClient(request: IncomingMessage, response: ServerResponse): boolean;
}

export interface Notifications {
  builtins: Record<"schedules" | "mute" | "unmute", (attempt: NewAttempt) => Content>;
  /** Gives the function that closes the port. */
  start(): Promise<() => Promise<void>>;
  onReload(): void;
}

export function createNotifications(deps: Deps): Notifications {
  const { live, store, state, buttons, log } = deps;
  const scheduler = new Scheduler(deps);
  const alertRows = createAlertRows(store);
  const mutes = createMutes({ ...deps, alertRows });

  function followConfig(): void {
    if (live.config.alerts.size > 0 || alertRows.heartbeats().length > 0)
      void store.persist(() => syncHeartbeats({ live, state, alertRows }));
    scheduler.run().catch((err: unknown) => log.error({ err }, "the schedules have stopped"));
  }

  return {
    builtins: {
      schedules: (attempt) => answerSchedules({ live, buttons, scheduler }, attempt),
      mute: mutes.mute,
      unmute: mutes.unmute,
    },
    async start() {
      const { listen } = live.config;
      const port = listen && (await import("./intake/listen.ts"));
      const close = listen && (await port?.startListening({ ...deps, alertRows, mutes }, listen));
      followConfig();
      return close ?? (async () => {});
    },
    onReload: followConfig,
  };
}
