import { Output } from "../actions/action.ts";
import { perform } from "../actions/perform.ts";
import type { Command } from "../config/model.ts";
import type { Context } from "../context.ts";
import { addressOf } from "../replies/letter.ts";
import { renderResult } from "../replies/result.ts";
import type { Attempt } from "../store/history.ts";
import type { Values } from "../values/template.ts";

export interface Order {
  attempt: Attempt;
  command: Command;
  values: Values;
}

/** Runs commands side by side. */
export class Jobs {
  readonly #ctx: () => Context;

  constructor(ctx: () => Context) {
    this.#ctx = ctx;
  }

  /** The command starts once the caller's transaction has committed. */
  submit(order: Order): void {
    this.#ctx().history.owe(order.attempt, "started");
    this.#ctx().store.after(() => void this.#run(order));
  }

  async #run({ attempt, command, values }: Order): Promise<void> {
    const { config, store, history, outbox, redact } = this.#ctx();
    const output = new Output(10 * 2 ** 20);
    const began = performance.now();
    const task = { config, origin: attempt.origin, values, output, signal: new AbortController().signal };
    const { failure, exitCode } = await perform(command.action, task, command.timeout);
    const durationMs = Math.round(performance.now() - began);
    const { text, stored } = renderResult(output, failure, durationMs, redact);
    await store.persist(() => {
      history.finish(attempt, failure ? { status: "failed", reason: failure.reason } : { status: "run" }, {
        exitCode,
        durationMs,
        output: stored,
      });
      outbox.send({ to: addressOf(attempt.origin), text });
    });
  }
}
