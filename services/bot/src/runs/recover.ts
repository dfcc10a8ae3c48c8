import { statusCode } from "@telerun/shared/outcome";
import { history } from "@telerun/shared/schema";
import { eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { closePosts, EXPIRED } from "../dispatch/dialog/ending.ts";
import { expectStraggler } from "../dispatch/dialog/straggler.ts";
import { offerRetry } from "../dispatch/retry.ts";
import { addressOf } from "../replies/letter.ts";
import { clip } from "../replies/text.ts";
import { commandLine } from "../store/history.ts";

/** Closes what a crash left open. Nothing is run again: it may have been the command that took the machine down. */
function recover(ctx: Context): void {
  for (const attempt of ctx.history.owed("started")) {
    ctx.history.finish(attempt, { status: "failed", reason: "interrupted" });
    const again = offerRetry(ctx, attempt);
    const text = [
      "Failed: ",
      { code: clip(commandLine(attempt), 200) },
      " was interrupted, because the bot stopped before it ended. It may have taken effect, and was not run again.",
    ];
    ctx.outbox.send({
      to: addressOf(attempt.origin),
      run: attempt.id,
      post: "close",
      anew: true,
      text,
      markup: again.length > 0 ? { inline_keyboard: [again] } : undefined,
    });
  }
  for (const attempt of ctx.history.owed("asking")) {
    ctx.history.finish(attempt, { status: "skipped", reason: "expired" });
    closePosts(ctx, attempt, EXPIRED);
    if (attempt.awaitsSecret) expectStraggler(ctx, attempt.origin);
  }
  // Rows that were inserted by hand have no chat to tell.
  const interrupted = { status: statusCode("failed"), reason: "interrupted" };
  ctx.store.db
    .update(history)
    .set(interrupted)
    .where(eq(history.status, statusCode("running")))
    .run();
}

const recovered = new WeakSet<Context>();

/** Each intake calls this before it takes anything in. It may throw, so that a full disk at start is waited out. */
export function recoverOnce(ctx: Context): void {
  if (!recovered.has(ctx)) ctx.store.commit(() => recover(ctx), { sync: true });
  recovered.add(ctx);
}
