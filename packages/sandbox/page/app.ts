import type { View } from "../src/chat-page.ts";
import type { Message } from "../src/model.ts";
import { type Actions, buttonRows, element, excerpt, renderMessage } from "./message.ts";

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const seat = byId<HTMLSelectElement>("seat");
const text = byId<HTMLTextAreaElement>("text");
const file = byId<HTMLInputElement>("file");
const list = byId("messages");

const ACTIONS: Record<string, string> = {
  upload_document: "sending a file…",
  upload_photo: "sending a photo…",
  upload_video: "sending a video…",
  upload_voice: "sending a voice message…",
};

let view: View | undefined;
let events: EventSource | undefined;
let replyingTo: Message | undefined;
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
    const replyTo = String((replyingTo ?? (last?.reply_markup?.force_reply ? last : undefined))?.message_id ?? "");
    replyingTo = undefined;
    void post("say", { text: words, replyTo }, file.files ?? []);
    text.value = "";
    file.value = "";
    drawComposer();
  },
  reply(message) {
    replyingTo = message;
    drawComposer();
    text.focus();
  },
  async tap(message, data) {
    awaitedTap = await (await post("tap", { message: String(message.message_id), data })).text();
    drawToast();
  },
};

function isFollowing(): boolean {
  return list.scrollHeight - list.scrollTop - list.clientHeight < 120;
}

function drawToast(): void {
  const words = view?.toasts[awaitedTap];
  if (!words) return;
  awaitedTap = "";
  Object.assign(byId("toast"), { textContent: words, hidden: false });
  setTimeout(() => Object.assign(byId("toast"), { hidden: true }), 3000);
}

function drawComposer(): void {
  const following = isFollowing();
  byId("replying").hidden = !replyingTo;
  byId("quoted").textContent = replyingTo ? `Reply to ${replyingTo.from?.first_name}: ${excerpt(replyingTo)}` : "";
  if (following) list.scrollTop = list.scrollHeight;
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
  const following = isFollowing();
  // Unchanged messages keep their nodes, and so their focus and selection.
  drawn = new Map(
    [...Map.groupBy(next.messages, (message) => message.media_group_id ?? message.message_id).values()].map((album) => {
      const key = `${me}${JSON.stringify(album)}`;
      return [key, drawn.get(key) ?? renderMessage(album, me, actions)];
    }),
  );
  const nodes = [...drawn.values()];
  for (const child of [...list.children]) if (!nodes.includes(child as HTMLElement)) child.remove();
  for (const [index, node] of nodes.entries()) {
    if (list.children[index] !== node) list.insertBefore(node, list.children[index] ?? null);
  }
  byId("keyboard").replaceChildren(...buttonRows(next.keyboard, (button) => actions.say(button.text)));
  if (following) list.scrollTop = list.scrollHeight;
  byId("state").textContent = next.action ? (ACTIONS[next.action] ?? "typing…") : "Runs real commands";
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
byId("unreply").onclick = () => actions.reply(undefined);
seat.onchange = () => {
  actions.reply(undefined);
  connect();
};
// A picture or a video takes its room only once it has loaded.
for (const type of ["load", "loadedmetadata"]) {
  const follow = ({ target }: Event): void => {
    const gap = list.scrollHeight - list.scrollTop - list.clientHeight;
    if (gap < 120 + (target as HTMLElement).clientHeight) list.scrollTop = list.scrollHeight;
  };
  list.addEventListener(type, follow, true);
}
connect();
text.focus();
