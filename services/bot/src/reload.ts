import { codeOf, messageOf } from "@telerun/shared/errors";
import { type Loaded, OUTDATED } from "./config/load.ts";
import type { Config } from "./config/model.ts";
import { plural } from "./config/problems.ts";
import type { Context } from "./context.ts";
import { currentVersion, mayRun } from "./dispatch/access.ts";
import { withOwner } from "./dispatch/pairing.ts";
import { runSchedules } from "./intake/schedule.ts";
import { publishMenus } from "./replies/menu.ts";

/** Connections are made once, so these keep their values until a restart. With their names in the file. */
const FIXED = {
  token: "token",
  apiRoot: "api_root",
  proxy: "proxy",
  listen: "[listen]",
  webhook: "[webhook]",
} satisfies Partial<Record<keyof Config, string>>;

export interface Reloaded {
  ok: boolean;
  summary: string;
  problems: string;
}

/** Swaps the config for what the file says now, unless that fails its check. Never rejects. */
export async function reload(ctx: Context): Promise<Reloaded> {
  try {
    const result = apply(ctx, await ctx.load());
    ctx.log.info({ warnings: result.problems || undefined }, result.summary);
    return result;
  } catch (error) {
    const cause = codeOf(error) === OUTDATED ? "the new config cannot be seen" : "the config has errors";
    const summary = `Failed: ${cause}, so the one from before stays in use.`;
    ctx.log.error({ problems: messageOf(error) }, summary);
    return { ok: false, summary, problems: messageOf(error) };
  }
}

function apply(ctx: Context, { config: read, warnings }: Loaded): Reloaded {
  const keys = Object.keys(FIXED) as (keyof typeof FIXED)[];
  const pending = keys
    .filter((key) => JSON.stringify(read[key]) !== JSON.stringify(ctx.config[key]))
    .map((key) => FIXED[key]);
  const config = withOwner({ ...read, ...Object.fromEntries(keys.map((key) => [key, ctx.config[key]])) }, ctx.store);
  if (config.ownerId === undefined && ctx.config.ownerId !== undefined)
    throw new Error("ownerid is gone. Set it, or restart the bot to pair by a link.");
  ctx.config = config;
  ctx.redact = ctx.redact.with(config.secrets);

  for (const job of ctx.jobs.list()) {
    const command = currentVersion(config, job.command);
    if (job.state !== "waiting") continue;
    if (command && mayRun(config, command, job.attempt.origin)) job.command = command;
    else ctx.jobs.end(job, { reason: "cancelled", detail: "cancelled by a change of the config" });
  }
  ctx.jobs.startWaiting();
  void runSchedules(ctx);
  void publishMenus(ctx);
  const restart = pending.length > 0 ? ` Restart the bot to apply: ${pending.join(", ")}.` : "";
  return {
    ok: true,
    summary: `Reloaded ${plural(config.commands.size, "command")}.${restart}`,
    problems: warnings.join("\n"),
  };
}
