import { keyboardOf, markupFor } from "../../access/catalogue.ts";
import type { Attempt, NewAttempt } from "../../model/attempt.ts";
import type { BuiltinName } from "../../model/builtins.ts";
import type { Origin } from "../../model/event.ts";
import { addressOf, type Content } from "../../model/message.ts";
import type { Outbox } from "../../replies/outbox.ts";
import type { History } from "../../store/history.ts";
import { describeIds, response } from "../decide/wording.ts";
import type { Panels } from "../panels/panels.ts";
import { help } from "./help.ts";
import { showHistory } from "./history.ts";
import { cancel, cancelJob, type JobsDeps, listJobs } from "./jobs.ts";
import { showStats } from "./stats.ts";

interface Deps extends JobsDeps {
  history: History;
  outbox: Outbox;
  panels: Panels;
  /** The answers of the built-ins whose work lies above this layer. */
  others: Record<"schedules" | "mute" | "unmute", (attempt: NewAttempt) => Content>;
  publishMenu(user: number): void;
  reload(): Promise<{ ok: boolean; summary: string; problems: string }>;
}

export interface Builtins {
  run(attempt: NewAttempt & { name: BuiltinName }): void;
  /** Records an attempt that is over with this reply, which carries the keyboard for its name unless it has buttons. */
  answer(attempt: NewAttempt, content: Content): void;
  /** Gives what to tell the person who asked. */
  cancelJob(asker: Origin, run: number): string;
}

export function createBuiltins(deps: Deps): Builtins {
  const { live, store, history, outbox } = deps;
  /** These answer on the spot. */
  const answers: Record<Exclude<BuiltinName, "reload">, (attempt: NewAttempt) => Content> = {
    ...deps.others,
    start({ origin }) {
      // Telegram takes no menu for a person until they have opened the chat.
      if (origin.chat.isPrivate) store.after(() => deps.publishMenu(origin.user.id));
      return { text: [keyboardOf(live.config, "start")?.text ?? response(live.config, "start")] };
    },
    help: (attempt) => help(live.config, attempt),
    id: ({ origin }) => ({ text: describeIds(origin) }),
    cancel: (attempt) => cancel(deps, attempt),
    jobs: (attempt) => listJobs(deps, attempt),
    history: (attempt) => showHistory(store.db, live.config, attempt),
    stats: (attempt) => showStats(store.db, live.config, attempt),
  };

  function reload(attempt: Attempt): void {
    history.markUnfinished(attempt, "started");
    store.after(async () => {
      const { ok, summary, problems } = await deps.reload();
      await store.persist(() => {
        history.finish(attempt, ok ? { status: "run" } : { status: "failed", reason: "error" }, {
          output: live.redact.text(problems),
        });
        outbox.enqueue({
          to: addressOf(attempt.origin),
          text: [summary, ...(problems ? ["\n", { pre: problems }] : [])],
        });
      });
    });
  }

  function answer({ name, args, origin }: NewAttempt, content: Content): void {
    const send = (): void =>
      outbox.enqueue({ to: addressOf(origin), markup: markupFor(live.config, name, origin), ...content });
    deps.panels.present(history.add({ name, args, origin }, { status: "run" }), [content], send);
  }

  return {
    answer,
    cancelJob: (asker, run) => cancelJob(deps, asker, run),
    run(attempt) {
      if (attempt.name === "reload") reload(history.add(attempt, { status: "running" }));
      else answer(attempt, answers[attempt.name](attempt));
    },
  };
}
