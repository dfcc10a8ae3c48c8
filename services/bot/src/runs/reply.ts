import { markupFor } from "../access/catalogue.ts";
import type { Failure } from "../actions/action.ts";
import type { Attempt } from "../model/attempt.ts";
import type { LiveConfig } from "../model/config.ts";
import { addressOf, type Content, type Markup } from "../model/message.ts";
import type { Timing } from "../model/timing.ts";
import type { Outbox } from "../replies/outbox.ts";
import type { Reruns } from "../store/reruns.ts";
import type { Job } from "./job.ts";

interface Deps {
  live: LiveConfig;
  outbox: Outbox;
  reruns: Reruns;
  timing: Pick<Timing, "ringMs">;
  /** Calls `send`, unless it shows the result in a panel. One that is `alone` took so long that the phone must ring. */
  present(attempt: Attempt, contents: Content[], send: () => void, alone: boolean): void;
  /** Gets what a chat would. The files are removed once the transaction has committed. */
  onClientResult(attempt: Attempt, contents: Content[]): void;
}

/** Puts a job's result in the outbox, in place of its live message. `when` ends a sentence, as in "after 3 s". */
export type SendResult = (job: Job, contents: Content[], failure: Failure | undefined, when: string) => void;

export function createSendResult({ live, outbox, reruns, timing, present, onClientResult }: Deps): SendResult {
  function buttons(attempt: Attempt, failure: Failure | undefined): Markup | undefined {
    const keyboard = markupFor(live.config, attempt.name, attempt.origin);
    const again = failure ? reruns.offer(attempt) : [];
    if (again.length === 0) return keyboard;
    return { inline_keyboard: [again, ...(keyboard && "inline_keyboard" in keyboard ? keyboard.inline_keyboard : [])] };
  }

  function send(
    { attempt, submitted }: Job,
    [first, ...rest]: Content[],
    failure: Failure | undefined,
    when: string,
  ): void {
    const about = { to: addressOf(attempt.origin), run: attempt.id };
    if (first) outbox.enqueue({ ...about, ...first, markup: buttons(attempt, failure), post: "close" });
    for (const content of rest) outbox.enqueue({ ...about, ...content });
    // An edit makes no sound. A file and a schedule's result are new messages anyway, and whoever cancelled is watching.
    const isUnheard = rest.length === 0 && !first?.file && !attempt.origin.schedule && failure?.reason !== "cancelled";
    if (isUnheard && performance.now() - submitted > timing.ringMs)
      outbox.enqueue({
        ...about,
        text: [{ code: `/${attempt.name}` }, ` ${failure ? "failed" : "finished"} ${when}.`],
      });
  }

  return (job, contents, failure, when) => {
    const { attempt, submitted } = job;
    if (attempt.origin.client) return onClientResult(attempt, contents);
    let isSent = false;
    const sendAlone = (): void => {
      isSent = true;
      send(job, contents, failure, when);
    };
    present(attempt, contents, sendAlone, performance.now() - submitted > timing.ringMs);
    // Its live message, if it got one, is not needed beside the panel.
    if (!isSent) outbox.enqueue({ to: addressOf(attempt.origin), run: attempt.id, post: "close", text: [] });
  };
}
