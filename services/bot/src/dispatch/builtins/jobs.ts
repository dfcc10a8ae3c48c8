import { isOwner } from "../../access/access.ts";
import type { NewAttempt } from "../../model/attempt.ts";
import { commandLine } from "../../model/attempt.ts";
import type { LiveConfig } from "../../model/config.ts";
import type { Origin } from "../../model/event.ts";
import type { Content, Text } from "../../model/message.ts";
import type { Job } from "../../runs/job.ts";
import type { Jobs } from "../../runs/jobs.ts";
import { cancelButton, describeState } from "../../runs/progress.ts";
import type { Store } from "../../store/store.ts";
import { clip } from "../../values/text.ts";
import { DECLINED } from "../decide/form.ts";
import type { Dialogs } from "../dialog/dialogs.ts";
import type { DialogFlow } from "../dialog/flow.ts";

const LISTED = 20;

export interface JobsDeps {
  live: LiveConfig;
  store: Store;
  jobs: Jobs;
  dialogs: Dialogs;
  flow: DialogFlow;
}

/** One's own, or all for the owner. A group sees only what was started in it. */
function visibleJobs(deps: JobsDeps, asker: Origin): Job[] {
  const seesAll = isOwner(deps.live.config, asker);
  return deps.jobs
    .list()
    .filter(
      ({ attempt: { origin } }) =>
        (seesAll || origin.user.id === asker.user.id) && (asker.chat.isPrivate || origin.chat.id === asker.chat.id),
    );
}

export function listJobs(deps: JobsDeps, { origin }: NewAttempt): Content {
  const jobs = visibleJobs(deps, origin);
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
export function cancelJob(deps: JobsDeps, asker: Origin, id: number): string {
  const job = deps.jobs.list().find(({ attempt }) => attempt.id === id);
  if (!job) return "That is not running.";
  if (!visibleJobs(deps, asker).includes(job)) return "That is someone else's.";
  const detail = job.attempt.origin.user.id === asker.user.id ? "cancelled" : "cancelled by the owner";
  deps.store.after(() => deps.jobs.end(job, { reason: "cancelled", detail }));
  return `Cancelling /${job.attempt.name}.`;
}

/** With no argument: the open questions here, or else one's only job here. It never picks among several. */
export function cancel(deps: JobsDeps, attempt: NewAttempt): Content {
  const { origin, args } = attempt;
  if (/^#?\d+$/.test(args)) return { text: [cancelJob(deps, origin, Number(args.replace("#", "")))] };
  const isAll = args.toLowerCase() === "all";
  if (args !== "" && !isAll) return { text: ["Send /cancel, /cancel all, or /cancel with a number from /jobs."] };
  const dialogs = deps.dialogs.of(origin);
  const own = visibleJobs(deps, origin).filter(
    ({ attempt }) => attempt.origin.user.id === origin.user.id && attempt.origin.chat.id === origin.chat.id,
  );
  const jobs = isAll || (dialogs.length === 0 && own.length === 1) ? own : [];
  for (const dialog of dialogs) deps.flow.take(dialog, { next: "end", outcome: DECLINED, why: "Cancelled." });
  // The waiting ones first, or they would start in the slots that the others free.
  for (const { attempt } of jobs.toReversed()) cancelJob(deps, origin, attempt.id);
  const names = new Set([...dialogs, ...jobs].map(({ attempt }) => `/${attempt.name}`));
  if (names.size > 0) return { text: ["Cancelled ", { code: [...names].join(", ") }, "."] };
  if (visibleJobs(deps, origin).length === 0) return { text: ["There is nothing to cancel."] };
  const list = listJobs(deps, attempt);
  return { ...list, text: ["Which one?\n", ...list.text] };
}
