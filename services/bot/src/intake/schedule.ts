import type { Schedule } from "../config/model.ts";
import type { Context } from "../context.ts";
import { handle } from "../dispatch/handle.ts";
import { record } from "../dispatch/request.ts";
import { recoverOnce } from "../runs/recover.ts";
import { recall, remember } from "../store/state.ts";
import { pause } from "../telegram/backoff.ts";
import type { Origin } from "./event.ts";

/** A time that is noticed later than this was missed: the machine slept, or its clock jumped. */
const LATE_MS = 60_000;
/** A last run this far ahead came from a clock that was wrong, and waiting it out would end the schedule. */
const ABSURD_MS = 366 * 86_400_000;

/** The stored time of the last run is what keeps a clock that goes back from firing one again. */
function nextTime(ctx: Context, schedule: Schedule, now: number): number {
  const last = Number(recall(ctx.store, `fired:${schedule.key}`) ?? 0);
  return schedule.next(last - now < ABSURD_MS ? Math.max(now, last) : now);
}

function fire(ctx: Context, { key, name, args, notify, chat: named }: Schedule, time: number): void {
  const { ownerId } = ctx.config;
  if (ownerId === undefined) return;
  const chat = named ?? ownerId;
  const origin: Origin = {
    updateId: null,
    source: "schedule",
    user: { id: ownerId, name: "a schedule" },
    chat: { id: Number(chat) || 0, isPrivate: chat === ownerId },
    schedule: { key, notify, chat },
  };
  const isBusy =
    ctx.jobs.leftovers.holds({ schedule: key }) ||
    [...ctx.jobs.list(), ...ctx.dialogs.list()].some(({ attempt }) => attempt.origin.schedule?.key === key);
  const work = (): void => {
    remember(ctx.store, `fired:${key}`, String(time));
    if (isBusy) record(ctx, { name, args: "", origin, late: false }, { status: "skipped", reason: "busy" });
    else handle(ctx, { name, args, origin, late: false });
  };
  recoverOnce(ctx);
  ctx.store.commit(work, { sync: true });
}

/** Asking a host about a leftover can take seconds, which the other schedules do not wait for. */
async function fireWhenKnown(ctx: Context, schedule: Schedule, time: number): Promise<void> {
  const claim = { schedule: schedule.key };
  if (ctx.jobs.leftovers.holds(claim)) await ctx.jobs.leftovers.refresh(claim);
  if (!ctx.stopping.aborted && ctx.config.schedules.some(({ key }) => key === schedule.key)) fire(ctx, schedule, time);
}

/** Runs this config's schedules until the bot stops or a reload replaces them. They need no network. */
export async function runSchedules(ctx: Context): Promise<void> {
  const { schedules } = ctx.config;
  const due = new Map<Schedule, number>();
  for (let before = 0; schedules.length > 0 && ctx.config.schedules === schedules && !ctx.stopping.aborted; ) {
    const now = ctx.timing.now();
    if (now < before) due.clear();
    before = now;
    for (const schedule of schedules) {
      const time = due.get(schedule);
      if (time !== undefined && time > now) continue;
      due.delete(schedule);
      const warn = (err: unknown): void =>
        ctx.log.warn({ err, command: schedule.name }, "a schedule did not run, since it could not be recorded");
      if (time !== undefined && now - time < LATE_MS) fireWhenKnown(ctx, schedule, time).catch(warn);
      try {
        due.set(schedule, nextTime(ctx, schedule, now));
      } catch (err) {
        warn(err);
      }
    }
    // Timers do not follow the wall clock when it is set, so it is looked at again now and then.
    await pause(Math.max(Math.min(Math.min(...due.values()) - ctx.timing.now(), ctx.timing.clockMs), 1), ctx.stopping);
  }
}
