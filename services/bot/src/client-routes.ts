// Wires the routes of scripts and agents. Their code loads once the config has had a client.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { Deps, Service } from "./intake/clients/service.ts";
import type { Listener } from "./model/listener.ts";

export interface Clients {
  /** False if the request is not for a client's route. */
  serve(request: IncomingMessage, response: ServerResponse): boolean;
  /** A part of the transaction that stores the outcome. */
  onResult: Service["onResult"];
  /** Takes the answers to clients' questions. */
  listener: Listener;
  onReload(): void;
}

export function createClients(deps: Deps): Clients {
  let service: Service | undefined;
  let loading: Promise<Service> | undefined;
  function loadIfUsed(): void {
    if (loading || deps.live.config.clients.size === 0) return;
    loading = import("./intake/clients/service.ts").then(({ createService }) => {
      service = createService(deps);
      return service;
    });
    // The bot may have stopped meanwhile.
    loading.catch((err) => deps.stopping.aborted || deps.log.error({ err }, "could not start serving clients"));
  }
  loadIfUsed();

  return {
    serve(request, response) {
      if (!loading || !/^\/(run(\/[^?]*)?|mcp)(\?|$)/.test(request.url ?? "")) return false;
      loading.then(
        ({ serve }) => serve(request, response),
        () => response.destroy(),
      );
      return true;
    },
    onResult: (attempt, contents) => service?.onResult(attempt, contents),
    listener: {
      prefix: "ask",
      wants: (...heard) => service?.listener.wants(...heard) ?? false,
      onMessage: (...heard) => service?.listener.onMessage(...heard),
      onTap: (...tap) => service?.listener.onTap(...tap) ?? "That question is no longer open.",
    },
    onReload() {
      loadIfUsed();
      service?.onReload();
    },
  };
}
