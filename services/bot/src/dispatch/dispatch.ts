import type { Context } from "../context.ts";
import type { Event, Origin, Said } from "../intake/event.ts";
import { recall, rememberMove } from "../store/state.ts";
import { commandFor } from "../values/names.ts";
import { spellings } from "../values/words.ts";
import { hasAccess, isOwner, mayRun } from "./access.ts";
import { findBuiltin } from "./builtins/registry.ts";
import { findButton, keyboardOf } from "./catalogue.ts";
import { answer, isMeantFor } from "./dialog/answers.ts";
import { catchStraggler } from "./dialog/straggler.ts";
import { handle } from "./handle.ts";
import { capture, match } from "./match.ts";
import { conclude, describeIds, response, tell, type Wish } from "./request.ts";
import { fromPreset, toPreset } from "./retry.ts";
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
  const { origin, text, attachment } = event;
  const command = event.command && { ...event.command, name: commandFor(config, event.command.name) };
  const run = ({ name, args, preset }: Wish, source: Origin["source"]): boolean => {
    const file = attachment ?? event.quotedAttachment;
    const isHandled = handle(ctx, { name, args, preset, attachment: file, origin: { ...origin, source }, late });
    runAlbum(ctx, origin, { name, args, preset });
    return isHandled;
  };

  const button = findButton(config, ({ label }, { inline }) => !inline && label === text.trim());
  const name = command && !event.isForOtherBot && !event.isForwarded ? command.name : "";
  const isKnown = name !== "" && (config.commands.has(name) || findBuiltin(name) || keyboardOf(config, name)?.text);
  // An answer such as /tmp looks like a command. In a group, only a reply to the bot is meant for it.
  const mayBeAnswer = !isKnown && (origin.chat.isPrivate || event.repliesToBot);
  const questions = mayBeAnswer ? ctx.dialogs.questionsFor(origin) : [];
  const [question] = questions;
  const wantsFile = question?.command.parameters[question.accepted.length]?.type === "file";
  const album = ctx.albums.of(origin);
  if (origin.album && (event.isForwarded || !text) && (album?.wish !== undefined || !wantsFile))
    return hasAccess(config, origin) && joinAlbum(ctx, event, late);
  if (question && (!button || isMeantFor(question, text.trim()))) {
    for (const open of questions) answer(ctx, open, event, late);
    const wish = { name: question.attempt.name, args: question.typed, preset: toPreset(question) };
    if (wantsFile && !late) runAlbum(ctx, origin, wish);
    return true;
  }
  if (event.isForwarded || event.isForOtherBot) return false;
  if (button) return run(button, "button");
  if (mayBeAnswer && text && catchStraggler(ctx, origin)) return true;
  if (command) return run(command, "message");
  const triggered = findTriggered(ctx, text.trim(), origin);
  if (triggered) return run(triggered, "trigger");
  if (origin.album && hasAccess(config, origin)) ctx.albums.put(origin, { wish: null, early: [] });
  return !late && explain(ctx, event);
}

/** Tells the sender of a private message why it led to nothing. */
function explain(ctx: Context, { origin, text, attachment }: Said): boolean {
  const { config } = ctx;
  if (!origin.chat.isPrivate) return false;
  if (!hasAccess(config, origin))
    return (
      ctx.rates.admitsStranger(origin.user.id) &&
      tell(ctx, origin, [`${response(ctx, "denied")}\n`, ...describeIds(origin)])
    );
  const mayBeTold = isOwner(config, origin) || ctx.rates.take(`user ${origin.user.id}`, config.access.rate) === 0;
  const why = attachment
    ? "That is not a command. To use a file, give it a command as its caption, or reply to it with one."
    : text
      ? "That is not a command."
      : "I can read only plain text and files.";
  return mayBeTold && tell(ctx, origin, [`${why} Send /help for the list.`]);
}

/** A file of an album that has no caption of its own: it goes the way of the others, or waits to learn it. */
function joinAlbum(ctx: Context, event: Said, late: boolean): true {
  const { origin, attachment } = event;
  const { wish, early = [] } = ctx.albums.of(origin) ?? {};
  if (wish && attachment) handle(ctx, { ...wish, attachment, origin, late });
  if (wish !== undefined) return true;
  ctx.albums.put(origin, { early: [...early, { event, late }] });
  if (early.length > 0 || late || event.isForwarded) return true;
  const giveUp = (): void => {
    if (ctx.albums.of(origin)?.wish === undefined) explain(ctx, event);
  };
  ctx.store.after(() => setTimeout(() => ctx.store.persist(giveUp), ctx.timing.albumMs).unref());
  return true;
}

/** Once a message of an album has been taken, runs the same for the album's other files. */
function runAlbum(ctx: Context, origin: Origin, wish: Wish): void {
  if (!origin.album || !hasAccess(ctx.config, origin)) return;
  const blocks = ctx.config.commands.get(wish.name) ?? [];
  const found = wish.preset ? fromPreset(blocks, wish.preset) : match(blocks, wish.args);
  const takesFile = found && "command" in found && found.command.parameters.some(({ type }) => type === "file");
  const { early = [] } = ctx.albums.of(origin) ?? {};
  ctx.albums.put(origin, { wish: takesFile ? wish : null, early: [] });
  for (const { event, late } of early) joinAlbum(ctx, event, late);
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
