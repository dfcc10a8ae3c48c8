import { MASK } from "@telerun/shared/redact";
import type { Context } from "../context.ts";
import { addressOf } from "../replies/letter.ts";
import { clip } from "../replies/text.ts";
import { commandLine } from "../store/history.ts";
import { type Request, record, response } from "./request.ts";
import { offerRetry } from "./retry.ts";

const LISTED = 10;

export function skipLate(ctx: Context, request: Request): true {
  const { name, args, preset, attachment } = request;
  // A secret is not stored, and without it the text would mean something else.
  const wish =
    args === MASK || ctx.redact.text(name + args) !== name + args ? undefined : { name, args, preset, attachment };
  ctx.history.owe({ ...record(ctx, request, { status: "skipped", reason: "offline" }), wish }, "skipped");
  return true;
}

/** One notice for each chat, once the whole backlog is in. */
export function announceSkipped(ctx: Context): void {
  for (const attempts of Map.groupBy(ctx.history.owed("skipped"), ({ origin }) => origin.chat.id).values()) {
    const listed = attempts.slice(-LISTED);
    const lines = listed.flatMap((attempt) => ["\n", { code: clip(commandLine(attempt), 200) }]);
    const more = attempts.length > LISTED ? [`\nand ${attempts.length - LISTED} before those`] : [];
    const origin = listed.at(-1)?.origin;
    const offers = listed.map((attempt) =>
      offerRetry(ctx, attempt, listed.length > 1 ? `Run again: ${clip(commandLine(attempt), 40)}` : undefined),
    );
    const text = [response(ctx, "skipped"), ...lines, ...more];
    if (origin)
      ctx.outbox.send({
        to: addressOf(origin),
        text,
        markup: offers.flat().length > 0 ? { inline_keyboard: offers.filter((row) => row.length > 0) } : undefined,
      });
    for (const attempt of attempts) ctx.history.settle(attempt);
  }
}
