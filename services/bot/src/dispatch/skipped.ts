import type { Context } from "../context.ts";
import { addressOf } from "../replies/letter.ts";
import { clip } from "../replies/text.ts";
import { commandLine } from "../store/history.ts";
import { type Request, record, response } from "./request.ts";

const LISTED = 10;

export function skipLate(ctx: Context, request: Request): true {
  ctx.history.owe(record(ctx, request, { status: "skipped", reason: "offline" }), "skipped");
  return true;
}

/** One notice for each chat, once the whole backlog is in. */
export function announceSkipped(ctx: Context): void {
  for (const attempts of Map.groupBy(ctx.history.owed("skipped"), ({ origin }) => origin.chat.id).values()) {
    const listed = attempts.slice(-LISTED);
    const lines = listed.flatMap((attempt) => ["\n", { code: clip(commandLine(attempt), 200) }]);
    const more = attempts.length > LISTED ? [`\nand ${attempts.length - LISTED} before those`] : [];
    const origin = listed.at(-1)?.origin;
    if (origin) ctx.outbox.send({ to: addressOf(origin), text: [response(ctx, "skipped"), ...lines, ...more] });
    for (const attempt of attempts) ctx.history.settle(attempt);
  }
}
