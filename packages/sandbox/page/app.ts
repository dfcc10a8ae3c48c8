import type { View } from "../src/chat-page.ts";
import { type Actions, buttonRows, element, renderMessage } from "./message.ts";

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const seat = byId<HTMLSelectElement>("seat");
const text = byId<HTMLTextAreaElement>("text");
const file = byId<HTMLInputElement>("file");
const list = byId("messages");

let view: View | undefined;
let events: EventSource | undefined;
let awaitedTap = "";
let drawn = new Map<string, HTMLElement>();

function post(path: string, fields: Record<string, string>, files: Iterable<File> = []): Promise<Response> {
  const body = new FormData();
  for (const [name, value] of Object.entries({ seat: seat.value, ...fields })) body.set(name, value);
  for (const upload of files) body.append("file", upload);
  return fetch(path, { method: "POST", body });
}

const actions: Actions = {
  say(words) {
    const last = view?.messages.at(-1);
    const replyTo = last?.reply_markup?.force_reply ? String(last.message_id) : "";
    void post("say", { text: words, replyTo }, file.files ?? []);
    text.value = "";
    file.value = "";
    drawComposer();
  },
  async tap(message, data) {
    awaitedTap = await (await post("tap", { message: String(message.message_id), data })).text();
    drawToast();
  },
};

function drawToast(): void {
  const words = view?.toasts[awaitedTap];
  if (!words) return;
  awaitedTap = "";
  Object.assign(byId("toast"), { textContent: words, hidden: false });
  setTimeout(() => Object.assign(byId("toast"), { hidden: true }), 3000);
}

function drawComposer(): void {
  byId("attach").textContent = [...(file.files ?? [])].map(({ name }) => name).join(", ") || "+";
  const entries = text.value ? (view?.menu ?? []).filter(({ command }) => `/${command}`.startsWith(text.value)) : [];
  byId("menu").replaceChildren(
    ...entries.map(({ command, description }) =>
      element("button", { onclick: () => actions.say(`/${command}`) }, `/${command}`, element("span", {}, description)),
    ),
  );
}

function draw(next: View): void {
  view = next;
  if (seat.length === 0) seat.append(...next.seats.map(({ label }, index) => new Option(label, String(index))));
  const me = next.seats[seat.selectedIndex]?.from.id ?? 0;
  const following = list.scrollHeight - list.scrollTop - list.clientHeight < 120;
  // Unchanged messages keep their nodes, and so their focus and selection.
  drawn = new Map(
    next.messages.map((message) => {
      const key = `${me}${JSON.stringify(message)}`;
      return [key, drawn.get(key) ?? renderMessage(message, me, actions)];
    }),
  );
  const nodes = [...drawn.values()];
  for (const child of [...list.children]) if (!nodes.includes(child as HTMLElement)) child.remove();
  for (const [index, node] of nodes.entries()) {
    if (list.children[index] !== node) list.insertBefore(node, list.children[index] ?? null);
  }
  byId("keyboard").replaceChildren(...buttonRows(next.keyboard, (button) => actions.say(button.text)));
  if (following) list.scrollTop = list.scrollHeight;
  byId("state").textContent = "Runs real commands";
  drawToast();
}

function connect(): void {
  events?.close();
  events = new EventSource(`events?seat=${seat.value}`);
  events.onmessage = (event) => draw(JSON.parse(event.data));
  events.onerror = () => {
    byId("state").textContent = "Stopped. A new start prints a new address.";
  };
}

byId("composer").onsubmit = (event) => {
  event.preventDefault();
  list.scrollTop = list.scrollHeight;
  if (text.value.trim() || file.value) actions.say(text.value.trim());
};
text.onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  text.form?.requestSubmit();
};
text.oninput = drawComposer;
file.onchange = drawComposer;
byId("attach").onclick = () => file.click();
seat.onchange = connect;
connect();
text.focus();
