import type { LiveConfig } from "../model/config.ts";
import type { Listener } from "../model/listener.ts";
import type { Outbox } from "../replies/outbox.ts";
import type { State } from "../store/state.ts";
import type { Store } from "../store/store.ts";
import type { Jobs } from "./jobs.ts";

interface Deps {
  live: LiveConfig;
  store: Store;
  state: State;
  outbox: Outbox;
  jobs: Jobs;
}

export function createTerminalListener(_deps: Deps): Listener {
  return { prefix: "tty", wants: () => false, onMessage() {}, onTap: () => "That is not running." };
}
