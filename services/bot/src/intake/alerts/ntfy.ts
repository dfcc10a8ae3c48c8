// ntfy's publish API: https://docs.ntfy.sh/publish/

import { isUtf8 } from "node:buffer";
import type { IncomingHttpHeaders } from "node:http";
import * as v from "valibot";
import { decoderFor } from "../../values/charset.ts";
import { badRequest } from "../endpoint.ts";
import type { Notice } from "./notice.ts";

/** Each is a header or a query parameter, and the first spelling also comes with "x-" before it. */
const SPELLINGS = {
  title: ["title", "t"],
  message: ["message", "m"],
  priority: ["priority", "prio", "p"],
  tags: ["tags", "tag", "ta"],
  click: ["click"],
  attach: ["attach", "a"],
  actions: ["actions", "action"],
  filename: ["filename", "file", "f"],
  delay: ["delay", "x-at", "at", "x-in", "in"],
};
const PRIORITIES = [["min"], ["low"], ["default", "0"], ["high"], ["max", "urgent"]];

export type Parameters = Partial<Record<keyof typeof SPELLINGS, string>>;

/** A header's bytes arrive as Latin-1, and may be UTF-8 or words in the encoding of RFC 2047. */
function decodeHeader(value: string): string {
  const bytes = Buffer.from(value, "latin1");
  const word = /=\?([\w-]+)\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?/gi;
  return (isUtf8(bytes) ? bytes.toString() : value).replace(word, (_, charset: string, kind: string, data: string) => {
    const unquote = (): string =>
      data.replaceAll("_", " ").replace(/=([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    const raw = /b/i.test(kind) ? Buffer.from(data, "base64") : Buffer.from(unquote(), "latin1");
    return decoderFor(charset)?.decode(raw) ?? raw.toString();
  });
}

export function readParameters(headers: IncomingHttpHeaders, query: URLSearchParams): Parameters {
  // Browsers and proxies send a Priority header of HTTP's own, such as "u=3, i".
  const header = (name: string): string =>
    name === "priority" && /^(u=\d|i$)/.test(String(headers[name])) ? "" : decodeHeader(String(headers[name] ?? ""));
  const entries = Object.entries(SPELLINGS).flatMap(([key, spellings]) => {
    const names = [`x-${key}`, ...spellings];
    const value = [...names.map(header), ...names.map((name) => query.get(name))].find((given) => given?.trim());
    return value ? [[key, key === "message" ? value.replaceAll("\\n", "\n") : value.trim()]] : [];
  });
  return Object.fromEntries(entries);
}

/** Of a "view" action. The others would have the bot or the phone act for the sender. */
function viewLinks(actions: string): string[] {
  if (!actions.startsWith("["))
    return actions
      .split(";")
      .filter((action) => /^\s*(action=)?view\s*,/i.test(action))
      .flatMap((action) => /https?:\/\/[^\s,"']+/.exec(action)?.[0] ?? []);
  try {
    const list = JSON.parse(actions) as { action?: unknown; url?: unknown }[];
    return list.flatMap(({ action, url }) => (action === "view" && typeof url === "string" ? url : []));
  } catch {
    throw badRequest("The actions are not a valid JSON list.");
  }
}

export function ntfyNotice({ title, message = "", tags = "", actions = "", ...given }: Parameters): Notice {
  if (given.delay) throw badRequest("telerun delivers at once. Leave out the delay, or use a [[schedule]].");
  const word = given.priority?.toLowerCase() ?? "default";
  const priority = 1 + PRIORITIES.findIndex((names, at) => names.includes(word) || word === String(at + 1));
  if (priority === 0) throw badRequest("The priority must be from 1 to 5, or min, low, default, high or max.");
  return {
    title,
    message,
    priority,
    tags: tags.split(",").flatMap((tag) => tag.trim() || []),
    links: [given.click ?? [], given.attach ?? [], viewLinks(actions)].flat(),
  };
}

const text = v.nullish(v.string());
const schema = v.object({
  topic: v.string(),
  title: text,
  message: text,
  click: text,
  attach: text,
  delay: text,
  priority: v.nullish(v.pipe(v.union([v.number(), v.string()]), v.transform(String))),
  tags: v.nullish(v.pipe(v.union([v.array(v.string()), v.string()]), v.transform(String))),
  actions: v.nullish(
    v.pipe(
      v.array(v.unknown()),
      v.transform((list) => JSON.stringify(list)),
    ),
  ),
});

/** The JSON that is posted to the root. */
export function parseNtfyJson(body: unknown): { topic: string; parameters: Parameters } {
  const result = v.safeParse(schema, body);
  if (!result.success) {
    const field = result.issues[0].path?.[0].key ?? "topic";
    throw badRequest(`"${field}" is missing or of the wrong type. Send { "topic": "NAME", "message": "some text" }.`);
  }
  const { topic, ...given } = result.output;
  return { topic, parameters: Object.fromEntries(Object.entries(given).filter(([, value]) => value)) };
}

export function ntfyAnswer(id: number, topic: string, { title, message, priority, tags, file }: Notice): object {
  const time = Math.floor(Date.now() / 1000);
  const attachment = file && { name: file.name };
  return {
    id: String(id).padStart(12, "0"),
    time,
    event: "message",
    topic,
    title,
    message,
    priority,
    tags,
    attachment,
  };
}
