// Wires the routes of scripts and agents.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "@telerun/shared/logger";
import type { Dialogs } from "./dispatch/dialog/dialogs.ts";
import type { DialogFlow } from "./dispatch/dialog/flow.ts";
import type { Dispatch } from "./dispatch/dispatch.ts";
import type { Rates } from "./dispatch/rates.ts";
import type { Attempt } from "./model/attempt.ts";
import type { LiveConfig } from "./model/config.ts";
import type { Listener } from "./model/listener.ts";
import type { Content } from "./model/message.ts";
import type { Timing } from "./model/timing.ts";
import type { Outbox } from "./replies/outbox.ts";
import type { Jobs } from "./runs/jobs.ts";
import type { History } from "./store/history.ts";
import type { Spool } from "./store/spool.ts";
import type { State } from "./store/state.ts";
import type { Store } from "./store/store.ts";

interface Deps {
  live: LiveConfig;
  store: Store;
  state: State;
  history: History;
  spool: Spool;
  outbox: Outbox;
  rates: Rates;
  jobs: Jobs;
  dialogs: Dialogs;
  flow: DialogFlow;
  dispatch: Dispatch;
  recover(): void;
  timing: Timing;
  stopping: AbortSignal;
  log: Logger;
}

export interface Clients {
  serve(request: IncomingMessage, response: ServerResponse): boolean;
  /** A part of the transaction that stores the outcome. */
  onResult(attempt: Attempt, contents: Content[]): void;
  /** Takes the answers to clients' questions. */
  listener: Listener;
  onReload(): void;
}

export function createClients(_deps: Deps): Clients {
  const listener: Listener = {
    prefix: "ask",
    wants: () => false,
    onMessage() {},
    onTap: () => "That question is no longer open.",
  };
  return { serve: () => false, onResult() {}, listener, onReload() {} };
}
