import type { Context } from "../../context.ts";
import type { Origin } from "../../intake/event.ts";
import type { Content } from "../../replies/letter.ts";
import { clip, type Text } from "../../replies/text.ts";
import type { Job } from "../../runs/job.ts";
import { cancelButton, describeState } from "../../runs/progress.ts";
import { commandLine } from "../../store/history.ts";
import { isOwner } from "../access.ts";
import { decline } from "../dialog/answers.ts";
import type { Request } from "../request.ts";

const LISTED = 20;

/** One's own, or all for the owner. A group sees only what was started in it. */
function visibleJobs(ctx: Context, asker: Origin): Job[] {
  const seesAll = isOwner(ctx.config, asker);
  return ctx.jobs
    .list()
    .filter(
      ({ attempt: { origin } }) =>
        (seesAll || origin.user.id === asker.user.id) && (asker.chat.isPrivate || origin.chat.id === asker.chat.id),
    );
}

export function listJobs(ctx: Context, { origin }: Request): Content {
  const jobs = visibleJobs(ctx, origin);
  const listed = jobs.slice(0, LISTED);
  if (jobs.length === 0) return { text: ["Nothing is running or waiting."] };
  const lines = listed.flatMap((job, index): Text => {
    const {
      id,
      origin: { user },
    } = job.attempt;
    return [
      `${index ? "\n" : ""}#${id} `,
      { code: clip(commandLine(job.attempt), 80) },
      ` ${describeState(job)}${user.id === origin.user.id ? "" : `, for ${user.name}`}`,
    ];
  });
  return {
    text: [...lines, jobs.length > LISTED ? `\nand ${jobs.length - LISTED} more` : ""],
    markup: {
      inline_keyboard: listed.map((job) => [cancelButton(job, `Cancel #${job.attempt.id} /${job.attempt.name}`)]),
    },
  };
}

/** Gives what to tell the person who asked. */
export function cancelJob(ctx: Context, asker: Origin, id: number): string {
  const job = ctx.jobs.list().find(({ attempt }) => attempt.id === id);
  if (!job) return "That is not running.";
  if (!visibleJobs(ctx, asker).includes(job)) return "That is someone else's.";
  const detail = job.attempt.origin.user.id === asker.user.id ? "cancelled" : "cancelled by the owner";
  ctx.store.after(() => ctx.jobs.end(job, { reason: "cancelled", detail }));
  return `Cancelling /${job.attempt.name}.`;
}

/** With no argument: the open questions here, or else one's only job here. It never picks among several. */
export function cancel(ctx: Context, request: Request): Content {
  const { origin, args } = request;
  if (/^#?\d+$/.test(args)) return { text: [cancelJob(ctx, origin, Number(args.replace("#", "")))] };
  const isAll = args.toLowerCase() === "all";
  if (args !== "" && !isAll) return { text: ["Send /cancel, /cancel all, or /cancel with a number from /jobs."] };
  const dialogs = ctx.dialogs.of(origin);
  const own = visibleJobs(ctx, origin).filter(
    ({ attempt }) => attempt.origin.user.id === origin.user.id && attempt.origin.chat.id === origin.chat.id,
  );
  const jobs = isAll || (dialogs.length === 0 && own.length === 1) ? own : [];
  for (const dialog of dialogs) decline(ctx, dialog);
  // The waiting ones first, or they would start in the slots that the others free.
  for (const { attempt } of jobs.toReversed()) cancelJob(ctx, origin, attempt.id);
  const names = new Set([...dialogs, ...jobs].map(({ attempt }) => `/${attempt.name}`));
  if (names.size > 0) return { text: ["Cancelled ", { code: [...names].join(", ") }, "."] };
  if (visibleJobs(ctx, origin).length === 0) return { text: ["There is nothing to cancel."] };
  const list = listJobs(ctx, request);
  return { ...list, text: ["Which one?\n", ...list.text] };
}
