import type { View } from "../model/config.ts";
import type { Values } from "../model/values.ts";
import { toUtf8 } from "../values/charset.ts";
import { head } from "../values/text.ts";
import { LONG_STRING, pagesOf, parsePaged } from "./paged-json.ts";

/** In bytes. Up to here, one tree is quicker than pages and small enough. */
const MAX_WHOLE = 256 * 1024;

const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

/** An id too long for a double keeps its digits. */
function parseExactly(text: string): unknown {
  const exact = (_: string, value: unknown, context?: { source?: string }): unknown =>
    typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER && context?.source
      ? rawJSON(context.source)
      : value;
  return JSON.parse(text, /\d{16}/.test(text) ? exact : undefined);
}

/** Throws if it is not JSON. */
export function parseJson(bytes: Buffer): unknown {
  const text = toUtf8(bytes);
  return text.length > MAX_WHOLE ? parsePaged(text, parseExactly) : parseExactly(text.toString());
}

export function showValue(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value, null, 2);
}

function isLongString(value: unknown): value is string {
  return typeof value === "string" && value.length > LONG_STRING;
}

function* slices(text: string): Generator<string> {
  let rest = text;
  while (rest.length > LONG_STRING) {
    const slice = head(rest, LONG_STRING);
    yield slice;
    rest = rest.slice(slice.length);
  }
  yield rest;
}

/** What `JSON.stringify(value, null, 2)` gives, in pieces. `newline` has the indentation of the value's own line. */
function* indented(value: unknown, newline = "\n"): Generator<string> {
  if (isLongString(value)) {
    yield '"';
    for (const slice of slices(value)) yield JSON.stringify(slice).slice(1, -1);
    return yield '"';
  }
  const pages = pagesOf(value);
  if (!pages) return yield JSON.stringify(value, null, 2).replaceAll("\n", newline);
  const isList = Array.isArray(value);
  for (const [at, load] of pages.entries()) {
    yield at > 0 ? "," : isList ? "[" : "{";
    const page = load();
    const [key, first] = isList ? ["", page[0]] : (Object.entries(page)[0] ?? []);
    if (pagesOf(first) || isLongString(first)) {
      yield `${newline}  ${isList ? "" : `${JSON.stringify(key)}: `}`;
      yield* indented(first, `${newline}  `);
    } else yield JSON.stringify(page, null, 2).slice(1, -2).replaceAll("\n", newline);
  }
  yield newline + (isList ? "]" : "}");
}

/** In pieces, so that megabytes of it never exist as one string. */
export function* showJson(
  document: unknown,
  { query, format }: Pick<View, "query" | "format">,
  values: Values,
): Generator<string> {
  if (!query) return yield* indented(document);
  let count = 0;
  for (const match of query(document, values)) {
    if (count++ > 0) yield "\n";
    if (format === "path") yield `${match.getPath()}: `;
    yield* typeof match.value === "string" ? slices(match.value) : indented(match.value);
  }
  if (count === 0) yield "Nothing in the answer matches.";
}
