import { formatDuration } from "@telerun/shared/time";
import { perform } from "../actions/perform.ts";
import type { Context } from "../context.ts";
import { addressOf } from "../replies/letter.ts";
import { renderResult } from "../replies/result.ts";
import type { Job } from "./job.ts";

/** Performs a job, calls `release`, and then stores the outcome and the replies in one transaction. */
export async function runJob(ctx: Context, job: Job, release: () => void): Promise<void> {
  const { config, store, history, outbox, redact, spool } = ctx;
  const { attempt, command, values, output } = job;
  const task = { config, origin: attempt.origin, values, output, signal: job.abort.signal };
  const hasStarted = !task.signal.aborted;
  const { failure, exitCode } = await perform(command.action, task, command.timeout);
  const durationMs = hasStarted ? Math.round(performance.now() - job.started) : undefined;
  release();

  const when = durationMs === undefined ? "before it started" : `after ${formatDuration(durationMs)}`;
  const footer = failure ? [redact.text(`Failed: ${failure.detail}, ${when}`)] : [];
  const { contents, stored } = await renderResult(output, { ...command, header: [], footer, redact, spool });
  // The exit code tells the rest, but the cause of an error has no column.
  const kept = failure?.reason === "error" ? stored || redact.text(failure.detail) : stored;
  await store.persist(() => {
    history.finish(attempt, failure ? { status: "failed", reason: failure.reason } : { status: "run" }, {
      exitCode,
      durationMs,
      output: kept,
    });
    for (const [index, content] of contents.entries()) {
      outbox.send({
        ...content,
        to: addressOf(attempt.origin),
        run: attempt.id,
        post: index === 0 ? "close" : undefined,
      });
    }
  });
}
