import type { HttpRequest, JsonTemplate } from "../../model/request.ts";
import { fill, type Template, type Values } from "../../values/template.ts";
import { fillUrl } from "../../values/url.ts";

export interface Built {
  method: string;
  url: URL;
  /** The configured ones, which stay with their origin. */
  headers: Record<string, string>;
  body: { type: string; text: string } | undefined;
}

function encodePairs(pairs: [string, Template][], values: Values): string {
  return pairs
    .map(([name, template]) => [name, fill(template, values).toWellFormed()].map(encodeURIComponent).join("="))
    .join("&");
}

/** The structure is the config's, and values only ever become its leaves. */
function fillJson(node: JsonTemplate, values: Values): unknown {
  if ("constant" in node) return node.constant;
  if ("items" in node) return node.items.map((item) => fillJson(item, values));
  if ("fields" in node) return Object.fromEntries(node.fields.map(([name, item]) => [name, fillJson(item, values)]));
  const text = fill(node.template, values);
  return node.isNumber ? (text === "" ? null : Number(text)) : text;
}

function fillHeader(name: string, template: Template, values: Values): string {
  // In a cookie, ";" would start another.
  const text = fill(template, values, name === "cookie" ? encodeURIComponent : undefined);
  if (/[\0-\x08\n-\x1f\x7f]/.test(text)) throw new Error(`a value in the header ${name} must be one line`);
  // Node writes headers as Latin-1, so this puts UTF-8 on the wire.
  return Buffer.from(text).toString("latin1");
}

function fillBody({ json, form, body }: HttpRequest, values: Values): Built["body"] {
  if (json) return { type: "application/json", text: JSON.stringify(fillJson(json, values)) };
  if (form) return { type: "application/x-www-form-urlencoded", text: encodePairs(form, values) };
  return body && { type: "text/plain; charset=utf-8", text: fill(body, values) };
}

/** The one place where a user's values meet a request. Each is encoded for its place. */
export function buildRequest(request: HttpRequest, values: Values): Built {
  const url = new URL(fillUrl(request.url, values, ["GET", "HEAD"].includes(request.method)));
  url.search = [url.search.slice(1), encodePairs(request.query, values)].filter(Boolean).join("&");
  const headers = Object.fromEntries(
    request.headers.map(([name, template]) => [name, fillHeader(name, template, values)]),
  );
  return { method: request.method, url, headers, body: fillBody(request, values) };
}
