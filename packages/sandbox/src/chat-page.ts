import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Hono } from "hono";
import { streamSSE } from "hono/streaming";
import { getMimeType } from "hono/utils/mime";
import type { Button, Chat, MenuEntry, Message, User } from "./model.ts";
import { person, type World } from "./world.ts";

/** A person in a chat, whom the page can act as. */
export interface Seat {
  label: string;
  from: User;
  chat: Chat;
  thread?: number;
}

export interface View {
  bot: User;
  seats: Seat[];
  messages: Message[];
  menu: MenuEntry[];
  keyboard: Button[][];
  toasts: Record<string, string>;
  action: string | undefined;
}

function createSeats(world: World): Seat[] {
  const { owner } = world;
  const guest = person(owner.id === 2002 ? 2003 : 2002, "Guest");
  const group: Chat = { id: -1003003, type: "supergroup", title: "Group", is_forum: true };
  world.chats.set(group.id, group);
  return [
    { label: "Owner", from: owner, chat: world.meet(owner) },
    { label: "Guest", from: guest, chat: world.meet(guest) },
    { label: "Owner, in a group", from: owner, chat: group },
    { label: "Guest, in a group", from: guest, chat: group },
    { label: "Owner, in a topic", from: owner, chat: group, thread: 7 },
  ];
}

/** The chat page and its calls. The caller mounts it under a secret path. */
export function createChatPage(world: World, pageDir: string): Hono {
  const seats = createSeats(world);
  const seatAt = (index: unknown): Seat => seats[Number(index)] ?? (seats[0] as Seat);
  const messageAt = (seat: Seat, id: unknown): Message | undefined =>
    world.messages(seat.chat.id).find((message) => message.message_id === Number(id));
  const view = ({ chat, thread, from }: Seat): View => ({
    bot: world.bot,
    seats,
    messages: world
      .messages(chat.id)
      .filter((message) => message.message_thread_id === thread)
      .slice(-200),
    menu: world.menuFor(chat.id, from.id),
    keyboard: world.keyboardFor(chat.id, from),
    action: world.actions.get(chat.id)?.action,
    toasts: Object.fromEntries([...world.toasts].slice(-10)),
  });

  return new Hono()
    .use(async (c, next) => {
      c.header("content-security-policy", "default-src 'self'; frame-ancestors 'none'");
      c.header("referrer-policy", "no-referrer");
      c.header("x-content-type-options", "nosniff");
      await next();
    })
    .get("/events", (c) =>
      streamSSE(c, async (stream) => {
        const push = (): void => void stream.writeSSE({ data: JSON.stringify(view(seatAt(c.req.query("seat")))) });
        world.on("change", push);
        push();
        await new Promise<void>((resolve) => stream.onAbort(resolve));
        world.off("change", push);
      }),
    )
    .post("/say", async (c) => {
      const form = await c.req.formData();
      const seat = seatAt(form.get("seat"));
      const uploads = form.getAll("file").filter((file) => typeof file !== "string");
      const files = await Promise.all(
        uploads.map(async (file) => ({ name: file.name, bytes: Buffer.from(await file.arrayBuffer()) })),
      );
      // A form sends each line break as CRLF.
      const text = String(form.get("text") ?? "").replaceAll("\r\n", "\n");
      const options = { ...seat, isTyped: true, replyTo: messageAt(seat, form.get("replyTo")) };
      if (files.length > 1) world.sayAlbum(text, files, options);
      else world.say(text, { ...options, file: files[0] });
      return c.body(null, 204);
    })
    .post("/tap", async (c) => {
      const { seat: index, message: id, data } = await c.req.parseBody();
      const message = messageAt(seatAt(index), id);
      return message ? c.text(world.tap(message, String(data), seatAt(index).from)) : c.notFound();
    })
    .get("/files/:id", (c) => {
      const bytes = world.files.get(c.req.param("id"));
      return bytes ? c.body(new Uint8Array(bytes), 200, { "content-type": "application/octet-stream" }) : c.notFound();
    })
    .get("/:file{chat|app\\.js|style\\.css|icon\\.svg}", async (c) => {
      const file = c.req.param("file").replace(/^chat$/, "index.html");
      return c.body(await readFile(join(pageDir, file), "utf8"), 200, { "content-type": getMimeType(file) ?? "" });
    });
}
