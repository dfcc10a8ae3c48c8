import { hasAccess, isOwner, standingOf } from "../../access/access.ts";
import { commandsOf, findButton } from "../../access/catalogue.ts";
import { parseConfigured } from "../../matching/names.ts";
import type { RerunOffer } from "../../model/attempt.ts";
import type { Config } from "../../model/config.ts";
import type { Origin, Tap } from "../../model/event.ts";
import { clip, plainText } from "../../values/text.ts";
import { buttonId } from "../../values/words.ts";
import { decideDialogTap } from "./answer.ts";
import { type Decision, type DecisionState, forStranger } from "./decision.ts";
import { gate } from "./gate.ts";

const GONE = "That button's command is no longer in the config.";

/** A client can send any data, so the data only says what is wanted. Who tapped decides whether it happens. */
export function decideTap(event: Tap, config: Config, state: DecisionState): Decision[] {
  const { origin, queryId } = event;
  const [kind = "", key = "", ...rest] = event.data.split(":");
  const toast = (text: string): Decision => ({ kind: "toast", queryId, text });
  // These edit the message that they come from, so it must be one that has such buttons.
  const editsInPlace = kind === "m" || kind === "history";
  const isOnItsMessage = !editsInPlace || event.shown.some((data) => data.startsWith(`${kind}:${key}:`));
  if (kind === "m" && isOnItsMessage && hasAccess(config, origin) && !state.isLate)
    return decidePanelTap(event, key, rest[0], config, state);
  const stored = kind === "b" ? state.buttonCommand(key) : undefined;
  const button = kind === "k" ? findButton(config, ({ id }) => id === key) : stored && parseConfigured(stored);
  if (button) {
    const decisions = gate({ name: button.name, args: button.args }, origin, config, state);
    return decisions.length > 0 ? [...decisions, toast("")] : [];
  }
  if (!hasAccess(config, origin)) return forStranger(state, [toast("You are not allowed to do that.")]);
  const isVisitor = standingOf(config, origin) === "visitor";
  if (isVisitor && state.waitMs("taps") > 0) return [];
  const counted: Decision[] = isVisitor ? [{ kind: "count", limit: "taps" }] : [];
  if (kind === "k") return [...counted, toast(GONE)];
  if (kind === "b") return [...counted, toast("That button is too old. Send its command instead.")];
  if (state.isLate) return [...counted, toast("I was offline when you tapped that. Tap it again.")];
  if (!isOnItsMessage) return [...counted, toast("That message has changed. Look at it again.")];
  if (kind === "c") return [...counted, { kind: "cancel job", run: Number(key), queryId }];
  if (kind.length > 1) return [...counted, { kind: "pass tap", prefix: kind, data: [key, ...rest], tap: event }];
  if (kind === "e") {
    const name = config.commands.keys().find((known) => buttonId(known) === key);
    if (!name) return [...counted, toast(GONE)];
    return [...gate({ name, args: "", asksArguments: true }, origin, config, state), toast("")];
  }
  const decided =
    kind === "r"
      ? rerun(state.rerunOffer(Number(key), rest[0] ?? ""), origin, config, state)
      : decideDialogTap(state.dialog(key), origin, kind, rest.map(Number), config);
  return [...counted, ...(typeof decided === "string" ? [toast(decided)] : [...decided, toast("")])];
}

/** A switch that has no state yet has its state's command for a button, and that reads the panel's states again. */
function decidePanelTap(
  tap: Tap,
  panel: string,
  id: string | undefined,
  config: Config,
  state: DecisionState,
): Decision[] {
  const { queryId, messageId, shown } = tap;
  const origin = { ...tap.origin, panel: { id: panel, messageId, shown } };
  const toast = (text: string): Decision => ({ kind: "toast", queryId, text });
  const keyboard = config.keyboards.find((other) => other.id === panel);
  const buttons = keyboard?.rows
    .flat()
    .flatMap(commandsOf)
    .filter((other) => other.id === id);
  const button = buttons?.find(({ actions }) => !actions);
  if (button) {
    const decisions = gate({ name: button.name, args: button.args }, origin, config, state);
    // A refusal is for the one who tapped, and adds no message.
    const told = decisions.find((decision) => decision.kind === "reply");
    const rest = decisions.filter((decision) => decision !== told);
    return decisions.length > 0 ? [...rest, toast(clip(plainText(told?.content.text ?? []), 200))] : [];
  }
  if (!isOwner(config, origin) && state.waitMs("taps") > 0) return [];
  const refreshed: Decision[] = keyboard ? [{ kind: "refresh panel", origin }] : [];
  return [{ kind: "count", limit: "taps" }, ...refreshed, toast(buttons?.length ? "" : GONE)];
}

/** Or why not. */
function rerun(
  offer: RerunOffer | undefined,
  origin: Origin,
  config: Config,
  state: DecisionState,
): Decision[] | string {
  if (!offer) return "That button was used already.";
  if (offer.user !== origin.user.id || offer.chat !== origin.chat.id) return "That button is someone else's.";
  return [
    { kind: "use rerun offer", run: offer.run },
    ...gate(offer.invocation, { ...origin, source: "rerun" }, config, state),
  ];
}
