import { type Failure, Output } from "../actions/action.ts";
import type { Command } from "../config/model.ts";
import type { Context } from "../context.ts";
import { pause } from "../telegram/backoff.ts";
import { type Job, type Order, STOPPING } from "./job.ts";
import { Leftovers } from "./leftovers.ts";
import { renderProgress } from "./progress.ts";
import { giveUp, runJob } from "./run.ts";

export const MAX_WAITING = 100;
/** How often a lock that a leftover holds is looked at again. */
const LEFTOVER_MS = 2000;

/** Decides when each command runs: at once if its limits allow, else in its turn. */
export class Jobs {
  readonly #ctx: () => Context;
  /** In the order of arrival, until the outcome is stored. */
  readonly #jobs = new Map<number, Job>();
  #isStopping = false;
  #isWatching = false;
  readonly leftovers: Leftovers;

  constructor(ctx: () => Context) {
    this.#ctx = ctx;
    this.leftovers = new Leftovers(ctx);
  }

  list(): Job[] {
    return [...this.#jobs.values()].filter(({ state }) => state !== "ended");
  }

  accepts(command: Command): boolean {
    return (
      !this.#isStopping &&
      (this.#startsAtOnce(command) || this.list().filter(({ state }) => state === "waiting").length < MAX_WAITING)
    );
  }

  /** A part of the caller's transaction, which must be synced: nothing starts before it has committed. */
  submit(order: Order): void {
    const ctx = this.#ctx();
    const { id, origin } = order.attempt;
    const now = performance.now();
    const state = this.#startsAtOnce(order.command) ? "running" : "waiting";
    const output = new Output(ctx.config.settings.max_output);
    const job: Job = { ...order, state, output, abort: new AbortController(), submitted: now, started: now };
    ctx.history.owe(order.attempt, "started");
    this.#jobs.set(id, job);
    ctx.store.onRollback(() => this.#jobs.delete(id));
    ctx.store.after(() => {
      const show = (): void => ctx.outbox.show(origin.chat.id, id, () => renderProgress(ctx, job));
      if (job.state !== "ended" && !origin.schedule) job.ticker = setInterval(show, ctx.timing.progressMs);
      if (state === "running") void this.#run(job);
      else void this.#watchLeftovers();
    });
  }

  /** Ends a job early. One that is still waiting goes straight to its result. */
  end(job: Job, why: Failure): void {
    job.abort.abort(why);
    if (job.state === "waiting") void this.#run(job);
  }

  /** Starts nothing more, gives what is running a moment, ends the rest, and waits for the outcomes to be stored. */
  async stop(graceMs: number, endMs: number): Promise<void> {
    this.#isStopping = true;
    for (const job of this.list()) if (job.state === "waiting") this.end(job, STOPPING);
    await this.#emptied(graceMs);
    for (const job of this.list()) this.end(job, STOPPING);
    await this.#emptied(endMs);
  }

  async #emptied(ms: number): Promise<void> {
    const deadline = AbortSignal.timeout(ms);
    while (this.#jobs.size > 0 && !deadline.aborted) await pause(10, deadline);
  }

  /** A lock that a leftover gave up is free for a moment, before those who wait for it have heard. */
  #startsAtOnce(command: Command): boolean {
    const isWanted = command.lock !== undefined && this.list().some((job) => job.command.lock === command.lock);
    return !isWanted && this.#hasSlot(command);
  }

  #hasSlot(command: Command): boolean {
    // A job keeps its slot until its outcome is stored, when the next in line gets it.
    const running = [...this.#jobs.values()].filter(({ state }) => state !== "waiting");
    const own = running.filter((job) => job.command.key === command.key);
    const { lock } = command;
    if (lock !== undefined && (running.some((job) => job.command.lock === lock) || this.leftovers.holds({ lock })))
      return false;
    return running.length < this.#ctx().config.settings.max_parallel && own.length < command.parallel;
  }

  /** A leftover is not this process's child, so nothing tells when it ends. */
  async #watchLeftovers(): Promise<void> {
    if (this.#isWatching) return;
    this.#isWatching = true;
    const held = (): Set<string | undefined> => {
      const locks = this.list().map(({ state, command }) => (state === "waiting" ? command.lock : undefined));
      return new Set(locks.filter((lock) => this.leftovers.holds({ lock })));
    };
    while (held().size > 0 && !this.#ctx().stopping.aborted) {
      await Promise.all([...held()].map((lock) => this.leftovers.refresh({ lock })));
      this.startWaiting();
      if (held().size > 0) await pause(LEFTOVER_MS, this.#ctx().stopping);
    }
    this.#isWatching = false;
    // A schedule may have found the leftover gone meanwhile.
    if (!this.#ctx().stopping.aborted) this.startWaiting();
  }

  async #run(job: Job): Promise<void> {
    const ctx = this.#ctx();
    job.state = job.abort.signal.aborted ? "ended" : "running";
    job.started = performance.now();
    const release = (): void => {
      job.state = "ended";
      clearInterval(job.ticker);
      ctx.outbox.hide(job.attempt.origin.chat.id, job.attempt.id);
    };
    await runJob(ctx, job, release).catch((err) => {
      release();
      return giveUp(ctx, job, err);
    });
    this.#jobs.delete(job.attempt.id);
    this.startWaiting();
    void this.#watchLeftovers();
  }

  startWaiting(): void {
    for (const job of this.list()) if (job.state === "waiting" && this.#hasSlot(job.command)) void this.#run(job);
  }
}
