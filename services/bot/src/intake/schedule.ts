import type { Logger } from "@telerun/shared/logger";
import type { Dispatch } from "../dispatch/dispatch.ts";
import type { Attempt } from "../model/attempt.ts";
import type { LiveConfig } from "../model/config.ts";
import type { Origin } from "../model/event.ts";
import type { Schedule } from "../model/schedule.ts";
import type { Timing } from "../model/timing.ts";
import type { Leftovers } from "../runs/leftovers.ts";
import type { State } from "../store/state.ts";
import type { Store } from "../store/store.ts";
import { pause } from "../values/pause.ts";

/** A time that is noticed later than this was missed: the machine slept, or its clock jumped. */
const LATE_MS = 60_000;
/** A last run this far ahead came from a clock that was wrong, and waiting it out would end the schedule. */
const ABSURD_MS = 366 * 86_400_000;

interface Deps {
  live: LiveConfig;
  store: Store;
  state: State;
  leftovers: Leftovers;
  /** Those that run, wait for a slot or are in a dialog. */
  openAttempts(): Attempt[];
  dispatch: Dispatch;
  recover(): void;
  timing: Pick<Timing, "now" | "clockMs">;
  stopping: AbortSignal;
  log: Logger;
}

/** The stored time of the last run is what keeps a clock that goes back from firing one again. */
function nextTime(state: State, schedule: Schedule, now: number): number {
  const last = Number(state.get(`fired:${schedule.key}`) ?? 0);
  return schedule.next(last - now < ABSURD_MS ? Math.max(now, last) : now);
}

async function fire(deps: Deps, { key, name, args, notify, chat: named }: Schedule, time: number): Promise<void> {
  const { live, store, state, leftovers } = deps;
  // Asking a host about a leftover can take seconds, which the other schedules do not wait for.
  if (leftovers.holds({ schedule: key })) await leftovers.refresh({ schedule: key });
  const { ownerId, schedules } = live.config;
  if (ownerId === undefined || deps.stopping.aborted || !schedules.some((other) => other.key === key)) return;
  const chat = named ?? ownerId;
  const origin: Origin = {
    updateId: null,
    source: "schedule",
    user: { id: ownerId, name: "a schedule" },
    chat: { id: Number(chat) || 0, isPrivate: chat === ownerId },
    schedule: { key, notify, chat },
  };
  const isBusy =
    leftovers.holds({ schedule: key }) || deps.openAttempts().some((open) => open.origin.schedule?.key === key);
  const work = (): void => {
    state.set(`fired:${key}`, String(time));
    deps.dispatch({ kind: "schedule", origin, invocation: { name, args }, isBusy }, false);
  };
  deps.recover();
  store.commit(work, { sync: true });
}

/** Runs this config's schedules until the bot stops or a reload replaces them. They need no network. */
export async function runSchedules(deps: Deps): Promise<void> {
  const { live, state, timing, stopping, log } = deps;
  const { schedules } = live.config;
  const due = new Map<Schedule, number>();
  for (let before = 0; schedules.length > 0 && live.config.schedules === schedules && !stopping.aborted; ) {
    const now = timing.now();
    if (now < before) due.clear();
    before = now;
    for (const schedule of schedules) {
      const time = due.get(schedule);
      if (time !== undefined && time > now) continue;
      due.delete(schedule);
      const warn = (err: unknown): void =>
        log.warn({ err, command: schedule.name }, "a schedule did not run, since it could not be recorded");
      if (time !== undefined && now - time < LATE_MS) fire(deps, schedule, time).catch(warn);
      try {
        due.set(schedule, nextTime(state, schedule, now));
      } catch (err) {
        warn(err);
      }
    }
    // Timers do not follow the wall clock when it is set, so it is looked at again now and then.
    await pause(Math.max(Math.min(Math.min(...due.values()) - timing.now(), timing.clockMs), 1), stopping);
  }
}
