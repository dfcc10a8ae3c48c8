// A panel is one message that changes in place. It is sent at once, and its switches follow as their states are read.

import { isOpen, keyboardOf } from "../../access/catalogue.ts";
import { failed } from "../../actions/action.ts";
import { type Attempt, commandLine } from "../../model/attempt.ts";
import type { Button, Keyboard, LiveConfig } from "../../model/config.ts";
import type { Origin } from "../../model/event.ts";
import { addressOf, type Content, type OutgoingMessage, type Text } from "../../model/message.ts";
import type { Outbox } from "../../replies/outbox.ts";
import type { OutboxRows } from "../../store/outbox-rows.ts";
import type { Store } from "../../store/store.ts";
import { pause } from "../../values/pause.ts";
import { clip, plainText } from "../../values/text.ts";
import { panelMarkup } from "./markup.ts";
import { readState, type SwitchState } from "./switch-state.ts";

/** A result up to this size shows in the panel. */
const MAX_LENGTH = 1000;
const MAX_LINES = 20;
/** States are read outside the slots that jobs take. Past this many at once, the rest show as unknown. */
const MAX_READING = 50;
const MAX_REMEMBERED = 200;

interface Deps {
  live: LiveConfig;
  store: Store;
  outbox: Outbox;
  rows: Pick<OutboxRows, "postOf" | "setPost">;
  /** How long a state may take. Those that came in the first tenth of it are shown without waiting for the rest. */
  stateMs: number;
  stopping: AbortSignal;
}

/** Each is a part of the caller's transaction. */
export interface Panels {
  /**
   * Answers an attempt that came from a panel, or whose keyboard is one. `send` sends a result that gets messages of its
   * own, which one that is `alone` always does. Without a panel that is all.
   */
  present(attempt: Attempt, contents: Content[], send: () => void, alone?: boolean): void;
  refresh(origin: Origin): void;
}

export function createPanels({ live, store, outbox, rows, stateMs, stopping }: Deps): Panels {
  /** What each message was last made to show, so that nothing slower overwrites it. */
  const latest = new Map<string, { keyboard: string; reading: AbortController }>();
  const keyOf = ({ chat }: Origin, messageId?: number): string => `${chat.id}:${messageId}`;
  const tapped = ({ panel }: Origin): Keyboard | undefined => live.config.keyboards.find(({ id }) => id === panel?.id);
  let readingNow = 0;

  async function read(button: Button, origin: Origin, signal: AbortSignal): Promise<SwitchState> {
    if (readingNow >= MAX_READING) return "unknown";
    readingNow++;
    return readState(button, origin, live.config, signal).finally(() => readingNow--);
  }

  function show(keyboard: Keyboard, origin: Origin, below: Text, run?: number): void {
    const { panel, chat } = origin;
    const states = new Map<Button, SwitchState>();
    const shown = chat.isPrivate ? [] : (panel?.shown ?? []);
    const message = (post: OutgoingMessage["post"]): OutgoingMessage => ({
      to: addressOf(origin),
      ...(panel ? { edit: panel.messageId } : { run, post }),
      text: [keyboard.text ?? "", ...below],
      markup: panelMarkup(keyboard, states, shown, (button) => isOpen(live.config, button, origin)),
    });
    const switches = keyboard.rows.flat().filter(({ actions }) => actions);
    const own = { keyboard: keyboard.id, reading: new AbortController() };
    outbox.enqueue(message(switches.length > 0 ? "keep" : undefined));
    store.after(() => {
      if (panel) remember(keyOf(origin, panel.messageId), own);
      if (switches.length > 0) void follow();
    });

    async function follow(): Promise<void> {
      const update = (post: "keep" | "close"): Promise<void> =>
        store.persist(() => {
          const next = message(post);
          if ((latest.get(keyOf(origin, rows.postOf(next))) ?? own) === own) outbox.enqueue(next);
          else if (!panel) rows.setPost(next, undefined);
        });
      const signal = AbortSignal.any([own.reading.signal, stopping]);
      const all = Promise.all(
        switches.map((button) =>
          read(button, origin, signal).then((state) => signal.aborted || states.set(button, state)),
        ),
      );
      await Promise.race([all, pause(stateMs / 10, signal)]);
      if (states.size > 0 && states.size < switches.length) await update("keep");
      await Promise.race([all, pause(stateMs * 0.9, signal)]);
      own.reading.abort(failed("timeout", "timed out").failure);
      for (const button of switches) if (!states.has(button)) states.set(button, "unknown");
      await update("close");
    }
  }

  function remember(key: string, entry: NonNullable<ReturnType<typeof latest.get>>): void {
    latest.get(key)?.reading.abort(failed("cancelled", "cancelled").failure);
    latest.delete(key);
    latest.set(key, entry);
    if (latest.size > MAX_REMEMBERED) latest.delete(latest.keys().next().value as string);
  }

  return {
    refresh(origin) {
      const keyboard = tapped(origin);
      if (keyboard) show(keyboard, origin, []);
    },
    present(attempt, contents, send, alone) {
      const { origin, name } = attempt;
      const own = origin.schedule ? undefined : keyboardOf(live.config, name);
      // From a panel, any menu opens in its place.
      const keyboard = own?.panel || (origin.panel && own?.inline && own.text) ? own : tapped(origin);
      const now = latest.get(keyOf(origin, origin.panel?.messageId))?.keyboard;
      const [first] = contents;
      const text = plainText(first?.text ?? []);
      const isMenu = keyboard === own && text === own?.text;
      const hasMovedOn = !isMenu && now !== undefined && now !== origin.panel?.id;
      const isShort = text.length <= MAX_LENGTH && text.split("\n").length <= MAX_LINES;
      const isPlain = contents.length === 1 && !first?.file && !first?.html && !first?.markup;
      const fits = isShort && isPlain && !alone && !origin.panel?.isOutOfSight && !hasMovedOn;
      if (!keyboard || !(fits || isMenu)) send();
      const below =
        fits && !isMenu ? ["\n\n", { code: clip(commandLine(attempt), 60) }, "\n", ...(first?.text ?? [])] : [];
      if (keyboard && !hasMovedOn) show(keyboard, origin, below, attempt.id);
    },
  };
}
