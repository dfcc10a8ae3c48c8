import { messageOf } from "@telerun/shared/errors";
import { formatDuration } from "@telerun/shared/time";
import { type Ending, type Failure, failed, type Output } from "../actions/action.ts";
import { perform } from "../actions/perform.ts";
import type { Context } from "../context.ts";
import { addressOf, type Content } from "../replies/letter.ts";
import { type Rendered, renderResult } from "../replies/result.ts";
import { applyView, includedLines } from "../replies/view.ts";
import { commandLine } from "../store/history.ts";
import { fill } from "../values/template.ts";
import { fetchAttachment } from "./attachment.ts";
import { type Job, redactorOf } from "./job.ts";
import { digestOf, isNews } from "./notify.ts";
import { reply } from "./reply.ts";

async function act(
  ctx: Context,
  { attempt, command, values, output, attachment, abort: { signal } }: Job,
): Promise<Ending> {
  await using cleanup = new AsyncDisposableStack();
  const tracker = ctx.jobs.leftovers.track(attempt.id, { schedule: attempt.origin.schedule?.key, lock: command.lock });
  try {
    const input = attachment && (await fetchAttachment(ctx, attachment, signal, cleanup));
    const ending = await perform(
      command.action,
      { config: ctx.config, origin: attempt.origin, values, input, output, signal, onStart: tracker?.onStart },
      command.timeout,
    );
    tracker?.onEnd(ending);
    return ending;
  } catch (error) {
    return signal.aborted ? { failure: signal.reason as Failure } : failed("error", messageOf(error));
  }
}

function render(ctx: Context, job: Job, output: Output, header: string[], footer: string[]): Promise<Rendered> {
  const { name, format, filename } = job.command;
  const redact = redactorOf(ctx, job);
  return renderResult(ctx, output, {
    name,
    format,
    redact,
    filename: filename && redact.text(fill(filename, job.values)),
    header: header.map(redact.text),
    footer: footer.map(redact.text),
  });
}

async function renderBroadcast(ctx: Context, job: Job, ending: Ending): Promise<Content[]> {
  const { broadcast } = job.command;
  if (!broadcast) return [];
  const viewed = await applyView(broadcast, ctx.config, job, ending);
  // What could not be narrowed as asked is left out, since it holds more than was listed.
  const isWider = viewed.failure !== undefined || (broadcast.query !== undefined && ending.failure !== undefined);
  const { output } = isWider ? await applyView({ ...broadcast, body: "none" }, ctx.config, job, ending) : viewed;
  const lines = includedLines(broadcast, job, ending, redactorOf(ctx, job));
  const { contents, stored } = await render(ctx, job, output, lines, []);
  return lines.length > 0 || stored ? contents : [];
}

function scheduleHeading({ attempt }: Job, failure: Failure | undefined): string[] {
  const notify = attempt.origin.schedule?.notify;
  if (!notify) return [];
  return [`${notify === "failure" && !failure ? "Recovered" : "Scheduled"}: ${commandLine(attempt)}`];
}

/** Performs a job, calls `release`, and then stores the outcome and the replies in one transaction. */
export async function runJob(ctx: Context, job: Job, release: () => void): Promise<void> {
  const { attempt, command } = job;
  const hasStarted = !job.abort.signal.aborted;
  const ending = await act(ctx, job);
  const { output, failure: unshown } = command.response
    ? await applyView(command.response, ctx.config, job, ending)
    : { output: job.output };
  const failure = ending.failure ?? unshown;
  const durationMs = hasStarted ? Math.round(performance.now() - job.started) : undefined;
  release();

  const when = durationMs === undefined ? "before it started" : `after ${formatDuration(durationMs)}`;
  const header = [
    ...scheduleHeading(job, failure),
    ...(command.response ? includedLines(command.response, job, { ...ending, failure }, redactorOf(ctx, job)) : []),
  ];
  const { contents, stored } = await render(
    ctx,
    job,
    output,
    header,
    failure ? [`Failed: ${failure.detail}, ${when}`] : [],
  );
  const news = hasStarted ? await renderBroadcast(ctx, job, ending) : [];
  // The exit code tells the rest, but the cause of an error has no column.
  const kept = failure?.reason === "error" ? stored || redactorOf(ctx, job).text(failure.detail) : stored;
  await ctx.store.persist(() => {
    ctx.history.finish(attempt, failure ? { status: "failed", reason: failure.reason } : { status: "run" }, {
      exitCode: ending.exitCode,
      durationMs,
      output: kept,
    });
    const speaks = isNews(ctx, attempt.origin, !failure, () => digestOf(output));
    if (speaks) reply(ctx, job, contents, failure, when);
    for (const chat of speaks ? new Set(ctx.config.settings.broadcast_channels) : []) {
      for (const content of news) ctx.outbox.send({ ...content, to: { chat }, run: attempt.id });
    }
    ctx.outbox.discardUnsent([...contents, ...news]);
  });
}

/** After a fault of our own, the row and the chat still get an end. */
export async function giveUp(ctx: Context, job: Job, err: unknown): Promise<void> {
  ctx.log.error({ err, id: job.attempt.id }, "could not finish a command");
  await ctx.store.persist(() => {
    ctx.history.finish(job.attempt, { status: "failed", reason: "error" });
    const text = ["Failed: it ran, but I could not prepare its result. The log has the cause."];
    ctx.outbox.send({ to: addressOf(job.attempt.origin), run: job.attempt.id, post: "close", text });
  });
}
