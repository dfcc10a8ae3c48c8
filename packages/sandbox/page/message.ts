import { findCommands } from "../src/commands.ts";
import type { Button, Entity, Message } from "../src/model.ts";

export interface Actions {
  say(text: string): void;
  tap(message: Message, data: string): void;
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function buttonRows(rows: Button[][], press: (button: Button) => void): HTMLElement[] {
  const key = (button: Button): HTMLElement =>
    element("button", { type: "button", className: button.style ?? "", onclick: () => press(button) }, button.text);
  return rows.map((row) => element("div", {}, ...row.map(key)));
}

/** Cuts the text wherever an entity starts or ends. Commands outside code can be tapped, as in Telegram. */
function formatted(text: string, given: Entity[], actions: Actions): (Node | string)[] {
  const entities = [...given.filter(({ type }) => type !== "bot_command"), ...findCommands(text, given)];
  const edges = entities.flatMap(({ offset, length }) => [offset, offset + length]);
  const cuts = [...new Set([0, text.length, ...edges])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, index) => {
    const start = cuts[index] ?? 0;
    const piece = text.slice(start, end);
    const types = entities.filter(({ offset, length }) => offset <= start && end <= offset + length).map((e) => e.type);
    const className = types.join(" ");
    const onclick = (event: Event): void => {
      event.preventDefault();
      actions.say(piece);
    };
    if (types.includes("bot_command")) return element("a", { href: "#", className, onclick }, piece);
    return className ? element("span", { className }, piece) : piece;
  });
}

export function renderMessage(message: Message, me: number, actions: Actions): HTMLElement {
  const { from, chat, photo, document: file, reply_markup: markup } = message;
  const bubble = element("div", { className: "bubble" });
  if (chat.type !== "private" && from?.id !== me)
    bubble.append(element("span", { className: "sender" }, from?.first_name ?? ""));
  if (photo?.[0]) bubble.append(element("img", { src: `files/${photo[0].file_id}`, alt: "Photo" }));
  if (file) {
    const label = `${file.file_name} (${Math.ceil(file.file_size / 1024)} KB)`;
    bubble.append(
      element("a", { className: "file", href: `files/${file.file_id}`, download: file.file_name ?? "" }, label),
    );
  }
  bubble.append(
    ...formatted(message.text ?? message.caption ?? "", message.entities ?? message.caption_entities ?? [], actions),
  );
  const keys = buttonRows(markup?.inline_keyboard ?? [], (button) => actions.tap(message, button.callback_data ?? ""));
  return element(
    "article",
    { className: from?.id === me ? "mine" : "" },
    bubble,
    element("div", { className: "keys" }, ...keys),
  );
}
