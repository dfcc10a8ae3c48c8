import type { Failure } from "../actions/action.ts";
import type { Context } from "../context.ts";
import { markupFor } from "../dispatch/catalogue.ts";
import { offerRetry } from "../dispatch/retry.ts";
import { addressOf, type Content, type Markup } from "../replies/letter.ts";
import type { Attempt } from "../store/history.ts";
import type { Job } from "./job.ts";

/** Puts a job's result in the outbox, in place of its live message. */
export function reply(
  ctx: Context,
  { attempt, submitted }: Job,
  [first, ...rest]: Content[],
  failure: Failure | undefined,
  when: string,
): void {
  const letter = { to: addressOf(attempt.origin), run: attempt.id };
  if (first) ctx.outbox.send({ ...letter, ...first, markup: buttons(ctx, attempt, failure), post: "close" });
  for (const content of rest) ctx.outbox.send({ ...letter, ...content });
  // An edit makes no sound. A file and a schedule's result are new messages anyway, and whoever cancelled is watching.
  const isUnheard = rest.length === 0 && !first?.file && !attempt.origin.schedule && failure?.reason !== "cancelled";
  if (isUnheard && performance.now() - submitted > ctx.timing.ringMs) {
    ctx.outbox.send({
      ...letter,
      text: [{ code: `/${attempt.name}` }, ` ${failure ? "failed" : "finished"} ${when}.`],
    });
  }
}

function buttons(ctx: Context, attempt: Attempt, failure: Failure | undefined): Markup | undefined {
  const keyboard = markupFor(ctx.config, attempt.name, attempt.origin);
  const again = failure ? offerRetry(ctx, attempt) : [];
  if (again.length === 0) return keyboard;
  return { inline_keyboard: [again, ...(keyboard && "inline_keyboard" in keyboard ? keyboard.inline_keyboard : [])] };
}
