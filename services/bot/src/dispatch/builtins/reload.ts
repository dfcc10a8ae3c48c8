import type { Context } from "../../context.ts";
import { reload } from "../../reload.ts";
import { type Request, record, tell } from "../request.ts";

export function reloadFromChat(ctx: Context, request: Request): true {
  const attempt = record(ctx, request, { status: "running" });
  ctx.history.owe(attempt, "started");
  ctx.store.after(async () => {
    const { ok, summary, problems } = await reload(ctx);
    await ctx.store.persist(() => {
      ctx.history.finish(attempt, ok ? { status: "run" } : { status: "failed", reason: "error" }, {
        output: ctx.redact.text(problems),
      });
      tell(ctx, request.origin, [summary, ...(problems ? ["\n", { pre: problems }] : [])]);
    });
  });
  return true;
}
