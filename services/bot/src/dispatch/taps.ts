import type { Context } from "../context.ts";
import type { Tapped } from "../intake/event.ts";
import { hasAccess, standingOf } from "./access.ts";
import { cancelJob } from "./builtins/jobs.ts";
import { findButton } from "./catalogue.ts";
import { tapDialog } from "./dialog/answers.ts";
import { handle } from "./handle.ts";
import { takeRetry } from "./retry.ts";

/** A client can send any data, so the data only says what is wanted. Who tapped decides whether it happens. */
export function tapped(ctx: Context, event: Tapped, late: boolean): boolean {
  const { config, rates } = ctx;
  const { origin } = event;
  const [kind, key = "", ...rest] = event.data.split(":");
  const button = kind === "k" ? findButton(config, ({ id }) => id === key) : undefined;
  let toast = "";
  if (button) {
    if (!handle(ctx, { name: button.name, args: button.args, origin, late })) return false;
  } else if (!hasAccess(config, origin)) {
    if (!rates.admitsStranger(origin.user.id)) return false;
    toast = "You are not allowed to do that.";
  } else if (standingOf(config, origin) === "visitor" && rates.take(`taps ${origin.user.id}`, config.access.rate) > 0)
    return false;
  else if (kind === "k") toast = "That button's command is no longer in the config.";
  else if (late) toast = "I was offline when you tapped that. Tap it again.";
  else if (kind === "c") toast = cancelJob(ctx, origin, Number(key));
  else if (kind === "r") toast = rerun(ctx, event, Number(key), rest[0] ?? "");
  else toast = tapDialog(ctx, origin, kind ?? "", key, rest.map(Number));

  // Not through the outbox: an answer to a tap is worthless after a few seconds.
  ctx.store.after(
    () => void ctx.telegram.api.answerCallbackQuery(event.queryId, { text: toast || undefined }).catch(() => {}),
  );
  return true;
}

function rerun(ctx: Context, { origin }: Tapped, run: number, token: string): string {
  const wish = takeRetry(ctx, origin, run, token);
  if (typeof wish === "string") return wish;
  handle(ctx, { ...wish, origin: { ...origin, source: "rerun" }, late: false });
  return "";
}
