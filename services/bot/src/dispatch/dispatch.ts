import type { Context } from "../context.ts";
import type { Event } from "../intake/event.ts";
import { standingOf } from "./access.ts";
import { BUILTINS, describeIds } from "./builtins.ts";
import { match, usage } from "./match.ts";
import { pair } from "./pairing.ts";
import { conclude, type Request, record, response } from "./request.ts";
import { skipLate } from "./skipped.ts";

/** Decides what an event leads to, inside the intake's transaction and without I/O. False if it led to nothing. */
export function dispatch(ctx: Context, { origin, command }: Event, late: boolean): boolean {
  if (!command) return false;
  return handle(ctx, { name: command.name, args: command.args, origin, late });
}

function handle(ctx: Context, request: Request): boolean {
  const { name, args, origin } = request;
  if (pair(ctx, request)) return true;
  if (standingOf(ctx.config, origin) === "stranger") {
    if (!ctx.rates.admitsStranger(origin.user.id)) return false;
    const text = [`${response(ctx, "denied", name)}\n`, ...describeIds(origin)];
    return conclude(ctx, request, { status: "invalid", reason: "denied" }, text);
  }
  if (request.late) return skipLate(ctx, request);
  const blocks = ctx.config.commands.get(name);
  if (!blocks) {
    const builtin = BUILTINS.get(name);
    if (builtin) return conclude(ctx, request, { status: "run" }, builtin.answer(ctx, request));
    return conclude(ctx, request, { status: "invalid", reason: "unknown" }, [response(ctx, "unknown", name)]);
  }
  const found = match(blocks, args);
  if (!found) {
    const text = [response(ctx, "invalid", name), ...blocks.flatMap((block) => ["\nUsage: ", { code: usage(block) }])];
    return conclude(ctx, request, { status: "invalid", reason: "mismatch" }, text);
  }
  if (!ctx.jobs.accepts(found.command))
    return conclude(ctx, request, { status: "skipped", reason: "busy" }, ["Skipped: too many commands are waiting."]);
  const { key, rate } = found.command;
  if (rate && ctx.rates.take(key, rate) > 0)
    return conclude(ctx, request, { status: "skipped", reason: "rate_limited" }, [
      `Skipped: over the limit of ${rate.text}.`,
    ]);
  ctx.jobs.submit({ attempt: record(ctx, request, { status: "running" }), ...found });
  return true;
}
