// The one gate. A typed message, a trigger, a button, a rerun and a schedule all come through `handle`.
import { MASK } from "@telerun/shared/redact";
import { formatDuration } from "@telerun/shared/time";
import type { Command } from "../config/model.ts";
import { nearest } from "../config/problems.ts";
import type { Context } from "../context.ts";
import { clip, type Text } from "../replies/text.ts";
import { isListed, mayRun, type Standing, standingOf } from "./access.ts";
import { findBuiltin } from "./builtins/registry.ts";
import { catalogue, isOpen, keyboardOf, markupFor } from "./catalogue.ts";
import { begin } from "./dialog/advance.ts";
import { redactorFor } from "./dialog/values.ts";
import { match } from "./match.ts";
import { pair } from "./pairing.ts";
import { conclude, deny, describeIds, erase, type Request, record, response, tell } from "./request.ts";
import { fromPreset } from "./retry.ts";
import { skipLate } from "./skipped.ts";

/** False if the request was dropped as part of a flood. */
export function handle(ctx: Context, original: Request): boolean {
  const { config, rates } = ctx;
  const { name, origin } = original;
  if (pair(ctx, original)) return true;
  const standing = standingOf(config, origin);
  if (standing === "stranger" && !rates.admitsStranger(origin.user.id)) return false;
  const wait = waitForTurn(ctx, original, standing);
  if (wait > 0 && standing === "visitor" && !rates.admitsStranger(origin.user.id)) return false;

  const request = conceal(ctx, original);
  if (standing === "stranger") return turnAway(ctx, { ...request, args: clip(request.args, 200) });
  if (standing === "elsewhere") {
    const text = [
      "I run nothing in this group. To change that, add ",
      { code: String(origin.chat.id) },
      " to chats under [access], and send me /reload.",
    ];
    return conclude(ctx, request, { status: "invalid", reason: "denied" }, text);
  }
  if (wait > 0) {
    const text = `Skipped: you are over the limit of ${config.access.rate.text}. Try again in ${formatDuration(wait)}.`;
    record(ctx, request, { status: "skipped", reason: "rate_limited" });
    // Said once, or the replies to a flood would hold up everyone else's in a group.
    return rates.take(`told ${origin.user.id}`, { ...config.access.rate, count: 1 }) > 0 || tell(ctx, origin, [text]);
  }
  if (request.late) return skipLate(ctx, request);
  const blocks = config.commands.get(name);
  return blocks ? runConfigured(ctx, blocks, request, original) : runOther(ctx, request);
}

function waitForTurn({ config, rates }: Context, { name, origin, late }: Request, standing: Standing): number {
  if (standing === "owner" || standing === "stranger") return 0;
  // Someone whom the config names can always stop what they started, and is not blamed for a backlog.
  if (standing === "member" && (late || (name === "cancel" && !config.commands.has(name)))) return 0;
  return rates.take(`user ${origin.user.id}`, config.access.rate);
}

/** If the arguments may hold a secret, deletes the message and gives a request that is safe to store. */
function conceal(ctx: Context, request: Request): Request {
  const { commands } = ctx.config;
  const { name, args, origin } = request;
  // A slip in the command's name must not give the secret away either.
  const meant = args === "" || commands.has(name) || findBuiltin(name) ? name : nearest(name, [...commands.keys()]);
  const hasSecret = commands.get(meant ?? "")?.some(({ parameters }) => parameters.some(({ secret }) => secret));
  if (args === "" || !hasSecret) return request;
  if (origin.source !== "button" && isListed(ctx.config, origin)) erase(ctx, origin);
  return { ...request, args: MASK, preset: undefined };
}

function turnAway(ctx: Context, request: Request): true {
  if (isListed(ctx.config, request.origin)) return deny(ctx, request, ["\n", ...describeIds(request.origin)]);
  // In a group that is not its own, the bot says nothing to strangers.
  record(ctx, request, { status: "invalid", reason: "denied" });
  return true;
}

/** `request` is the one to store; `original` has the real values. */
function runConfigured(ctx: Context, blocks: Command[], request: Request, original: Request): true {
  const permitted = blocks.filter((block) => mayRun(ctx.config, block, request.origin));
  if (permitted.length === 0) return deny(ctx, request);
  const found = original.preset ? fromPreset(blocks, original.preset) : match(blocks, original.args);
  if (found && "command" in found) {
    if (!permitted.includes(found.command)) return deny(ctx, request);
    // Now that the secrets are known, they alone are masked.
    return begin(ctx, { ...request, args: redactorFor(ctx, found).text(found.text ?? original.args) }, found);
  }
  const reason = found
    ? permitted.map((block) => found.reasons.get(block)).find(Boolean)
    : "Its parameters have changed.";
  const usages = permitted.flatMap(({ usage }): Text => ["\nUsage: ", { code: usage }]);
  const text = [response(ctx, "invalid", request.name), ...(reason ? [`\n${reason}`] : []), ...usages];
  return conclude(ctx, request, { status: "invalid", reason: "mismatch" }, text);
}

/** A built-in, a menu, or nothing known. */
function runOther(ctx: Context, request: Request): true {
  const { config } = ctx;
  const { name, origin } = request;
  const builtin = findBuiltin(name);
  if (builtin) return mayRun(config, builtin, origin) ? builtin.run(ctx, request) : deny(ctx, request);
  const menu = keyboardOf(config, name)?.text;
  if (menu) {
    const markup = markupFor(config, name, origin);
    return isOpen(config, request, origin)
      ? conclude(ctx, request, { status: "run" }, { text: [menu], markup })
      : deny(ctx, request);
  }
  const suggestion = nearest(
    name,
    catalogue(config, origin).map((entry) => entry.name),
  );
  const text = [response(ctx, "unknown", name), ...(suggestion ? [`\nDid you mean /${suggestion}?`] : [])];
  return conclude(ctx, request, { status: "invalid", reason: "unknown" }, text);
}
