import type { Context } from "../context.ts";
import type { Event, Origin, Said } from "../intake/event.ts";
import { recall, rememberMove } from "../store/state.ts";
import { spellings } from "../values/words.ts";
import { hasAccess, isOwner, mayRun } from "./access.ts";
import { findBuiltin } from "./builtins/registry.ts";
import { findButton, keyboardOf } from "./catalogue.ts";
import { answer, isMeantFor } from "./dialog/answers.ts";
import { catchStraggler } from "./dialog/straggler.ts";
import { handle } from "./handle.ts";
import { capture } from "./match.ts";
import { conclude, describeIds, response, tell, type Wish } from "./request.ts";
import { toPreset } from "./retry.ts";
import { tapped } from "./taps.ts";

/** Decides what an event leads to, inside the intake's transaction and without I/O. False if it led to nothing. */
export function dispatch(ctx: Context, event: Event, late: boolean): boolean {
  if (event.kind === "moved") {
    // Anyone can make groups, so only one that the config names is remembered.
    if (!ctx.config.access.chats.has(event.from)) return false;
    rememberMove(ctx.store, event.from, event.to);
    return true;
  }
  const origin = withFormerId(ctx, event.origin);
  if (event.kind === "said") return said(ctx, { ...event, origin }, late);
  if (event.kind === "tapped") return tapped(ctx, { ...event, origin }, late);
  if (late || !ctx.rates.admitsStranger(origin.chat.id)) return false;
  return conclude(ctx, { name: "id", args: "", origin, late }, { status: "run" }, [
    "This channel's id is ",
    { code: String(origin.chat.id) },
  ]);
}

function withFormerId({ store }: Context, origin: Origin): Origin {
  const formerId = origin.chat.isPrivate ? undefined : Number(recall(store, `was:${origin.chat.id}`));
  return formerId ? { ...origin, chat: { ...origin.chat, formerId } } : origin;
}

function said(ctx: Context, event: Said, late: boolean): boolean {
  const { config } = ctx;
  const { origin, text, command, attachment } = event;
  const run = ({ name, args, preset }: Wish, source: Origin["source"]): boolean =>
    handle(ctx, { name, args, preset, attachment, origin: { ...origin, source }, late });

  const button = findButton(config, ({ label }, { inline }) => !inline && label === text.trim());
  const name = command && !event.isForOtherBot ? command.name : "";
  const isKnown = name !== "" && (config.commands.has(name) || findBuiltin(name) || keyboardOf(config, name)?.text);
  // An answer such as /tmp looks like a command. In a group, only a reply to the bot is meant for it.
  const mayBeAnswer = !isKnown && (origin.chat.isPrivate || event.repliesToBot);
  const question = mayBeAnswer ? ctx.dialogs.questionFor(origin) : undefined;
  if (question && (!button || isMeantFor(question, text.trim()))) return answer(ctx, question, event, late);
  if (event.isForwarded || event.isForOtherBot) return false;
  if (button) return run(button, "button");
  if (mayBeAnswer && catchStraggler(ctx, origin)) return true;
  if (command) return run(command, "message");
  const triggered = findTriggered(ctx, text.trim(), origin);
  if (triggered) return run(triggered, "trigger");

  if (late || !origin.chat.isPrivate) return false;
  if (!hasAccess(config, origin))
    return (
      ctx.rates.admitsStranger(origin.user.id) &&
      tell(ctx, origin, [`${response(ctx, "denied")}\n`, ...describeIds(origin)])
    );
  const mayBeTold = isOwner(config, origin) || ctx.rates.take(`user ${origin.user.id}`, config.access.rate) === 0;
  return mayBeTold && tell(ctx, origin, ["That is not a command. Send /help for the list."]);
}

/** The first that the sender may run, or else the first at all, which is then denied. */
function findTriggered({ config }: Context, text: string, origin: Origin): Wish | undefined {
  let denied: Wish | undefined;
  for (const spelling of text ? spellings(text) : []) {
    for (const command of config.triggered) {
      const given = command.trigger && capture(command.trigger, spelling);
      const wish = given && { name: command.name, args: spelling, preset: toPreset({ command, given }) };
      if (wish && mayRun(config, command, origin)) return wish;
      denied ??= wish;
    }
  }
  return denied;
}
