import { messageOf } from "@telerun/shared/errors";

import { formatDuration } from "@telerun/shared/time";
import { type Ending, type Failure, failed } from "../actions/action.ts";
import { perform } from "../actions/perform.ts";
import type { Context } from "../context.ts";
import { markupFor } from "../dispatch/catalogue.ts";
import { offerRetry } from "../dispatch/retry.ts";
import { addressOf, type Content, type Markup } from "../replies/letter.ts";
import { renderResult } from "../replies/result.ts";
import { fileLimits } from "../telegram/client.ts";
import { fill } from "../values/template.ts";
import { fetchAttachment } from "./attachment.ts";
import { type Job, redactorOf } from "./job.ts";

async function act(
  ctx: Context,
  { attempt, command, values, output, attachment, abort: { signal } }: Job,
): Promise<Ending> {
  await using cleanup = new AsyncDisposableStack();
  try {
    const input = attachment && (await fetchAttachment(ctx, attachment, signal, cleanup));
    return await perform(
      command.action,
      { config: ctx.config, origin: attempt.origin, values, input, output, signal },
      command.timeout,
    );
  } catch (error) {
    return signal.aborted ? { failure: signal.reason as Failure } : failed("error", messageOf(error));
  }
}

/** Performs a job, calls `release`, and then stores the outcome and the replies in one transaction. */
export async function runJob(ctx: Context, job: Job, release: () => void): Promise<void> {
  const { attempt, command, values, output } = job;
  const hasStarted = !job.abort.signal.aborted;
  const { failure, exitCode } = await act(ctx, job);
  const durationMs = hasStarted ? Math.round(performance.now() - job.started) : undefined;
  release();

  const redact = redactorOf(ctx, job);
  const when = durationMs === undefined ? "before it started" : `after ${formatDuration(durationMs)}`;
  const footer = failure ? [redact.text(`Failed: ${failure.detail}, ${when}`)] : [];
  const filename = command.filename && redact.text(fill(command.filename, values));
  const { contents, stored } = await renderResult(output, {
    name: command.name,
    format: command.format,
    filename,
    header: [],
    footer,
    redact,
    spool: ctx.spool,
    maxUpload: fileLimits(ctx.config).upload,
  });
  // The exit code tells the rest, but the cause of an error has no column.
  const kept = failure?.reason === "error" ? stored || redact.text(failure.detail) : stored;
  await ctx.store.persist(() => {
    ctx.history.finish(attempt, failure ? { status: "failed", reason: failure.reason } : { status: "run" }, {
      exitCode,
      durationMs,
      output: kept,
    });
    reply(ctx, job, contents, failure, when);
  });
}

function reply(
  ctx: Context,
  { attempt, submitted }: Job,
  [first, ...rest]: Content[],
  failure: Failure | undefined,
  when: string,
): void {
  const letter = { to: addressOf(attempt.origin), run: attempt.id };
  if (first) ctx.outbox.send({ ...letter, ...first, markup: buttons(ctx, attempt, failure), post: "close" });
  for (const content of rest) ctx.outbox.send({ ...letter, ...content });
  // An edit makes no sound. A file comes as a new message anyway, and whoever cancelled is watching.
  const isUnheard = rest.length === 0 && !first?.file && failure?.reason !== "cancelled";
  if (isUnheard && performance.now() - submitted > ctx.timing.ringMs) {
    ctx.outbox.send({
      ...letter,
      text: [{ code: `/${attempt.name}` }, ` ${failure ? "failed" : "finished"} ${when}.`],
    });
  }
}

function buttons(ctx: Context, attempt: Job["attempt"], failure: Failure | undefined): Markup | undefined {
  const keyboard = markupFor(ctx.config, attempt.name, attempt.origin);
  const again = failure ? offerRetry(ctx, attempt) : [];
  if (again.length === 0) return keyboard;
  return { inline_keyboard: [again, ...(keyboard && "inline_keyboard" in keyboard ? keyboard.inline_keyboard : [])] };
}
