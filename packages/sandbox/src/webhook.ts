import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, badRequest } from "./model.ts";
import type { UpdateQueue } from "./updates.ts";

/** What a server asks of a webhook's address, unless it runs with --local. */
export function acceptPublicUrl(address: string): void {
  const url = URL.parse(address);
  if (url?.protocol !== "https:") throw badRequest("bad webhook: An HTTPS URL must be provided for webhook");
  if (!["", "80", "88", "8443"].includes(url.port))
    throw badRequest("bad webhook: Webhook can be set up only on ports 80, 88, 443 or 8443");
}

/** Posts each update until it gets a 2xx, in place of polling. */
export class Webhook {
  url = "";
  secret = "";
  #lastError: { last_error_date: number; last_error_message: string } | undefined;
  #active: AbortController | undefined;
  readonly #updates: UpdateQueue;

  constructor(updates: UpdateQueue) {
    this.#updates = updates;
  }

  set(url: string, secret = ""): true {
    this.#active?.abort();
    [this.url, this.secret, this.#lastError] = [url, secret, undefined];
    this.#active = new AbortController();
    if (url) {
      this.#updates.interrupt("terminated by setWebhook request");
      void this.#deliver(this.#active.signal);
    }
    return true;
  }

  refusePolling(): void {
    if (this.url)
      throw new ApiError(
        409,
        "Conflict: can't use getUpdates method while webhook is active; use deleteWebhook to delete the webhook first",
      );
  }

  info(): object {
    return {
      url: this.url,
      has_custom_certificate: false,
      pending_update_count: this.#updates.current().length,
      ...this.#lastError,
    };
  }

  async #deliver(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const [update] = this.#updates.current();
      const headers = { "content-type": "application/json", "x-telegram-bot-api-secret-token": this.secret };
      const status =
        update &&
        (await fetch(this.url, { method: "POST", headers, body: JSON.stringify(update) }).then(
          (answer) => answer.arrayBuffer().then(() => answer.status),
          () => 0,
        ));
      if (status && status < 300) this.#updates.pending = this.#updates.pending.filter((other) => other !== update);
      else await sleep(update ? 100 : 10);
      if (update && !(status && status < 300)) {
        this.#lastError = {
          last_error_date: Math.floor(Date.now() / 1000),
          last_error_message: status ? `Wrong response from the webhook: ${status}` : "Connection refused",
        };
      }
    }
  }
}
