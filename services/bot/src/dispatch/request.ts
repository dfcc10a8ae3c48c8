import type { Outcome } from "@telerun/shared/outcome";
import type { Context } from "../context.ts";
import type { Invocation, Origin } from "../intake/event.ts";
import { addressOf } from "../replies/letter.ts";
import type { Text } from "../replies/text.ts";
import type { Attempt } from "../store/history.ts";

/** A wish to run a command, however it arrived. */
export interface Request extends Invocation {
  origin: Origin;
  /** It waited at Telegram while the bot was away. */
  late: boolean;
}

export function record(ctx: Context, { name, args, origin }: Request, outcome: Outcome): Attempt {
  return ctx.history.add({ name: ctx.redact.text(name), args: ctx.redact.text(args), origin }, outcome);
}

export function tell(ctx: Context, origin: Origin, text: Text): void {
  ctx.outbox.send({ to: addressOf(origin), text });
}

/** Ends a request on the spot, with its row and its reply. */
export function conclude(ctx: Context, request: Request, outcome: Outcome, text: Text): true {
  record(ctx, request, outcome);
  tell(ctx, request.origin, text);
  return true;
}

/** One of [responses], with the command's name for `$1`. */
export function response(ctx: Context, key: keyof Context["config"]["responses"], name = ""): string {
  return ctx.config.responses[key].split("$1").join(name);
}
