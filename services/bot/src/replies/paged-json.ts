// A large JSON text, parsed a page at a time: as one tree it would take up to thirty times its size.

import { collectGarbage } from "../values/garbage.ts";
import { LAZY_ENTRIES } from "../values/json-matches.ts";

const PAGE_BYTES = 4 * 1024;
/** A longer string is parsed once, and has a page to itself: each parse of a page leaves three copies of it behind. */
export const LONG_STRING: number = 16 * PAGE_BYTES;
/** Parsed keys go straight to the old heap, which V8 lets grow severalfold, and further when the CPU is busy. */
const COLLECT_AFTER_BYTES = 1024 * 1024;
const MAX_DEPTH = 200;
const [QUOTE, COMMA, COLON, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('",:\\[]{}');

/** Some members of a list or an object, as a small one of the same kind. */
type Page = Record<string, unknown>;

/** A list or an object whose end has not come yet. */
interface Open {
  start: number;
  /** Where the members begin that are on no page yet, and where the last of them does. */
  pageStart: number;
  memberStart: number;
  pages: (() => Page)[];
  /** The last member's value, if it is a long string or has pages of its own. */
  large?: { start: number; end: number; value: unknown };
}

const pagesByValue = new WeakMap<object, (() => Page)[]>();

/** The pages of a large list or object, or undefined for a value that is wholly in memory. */
export function pagesOf(value: unknown): (() => Page)[] | undefined {
  return pagesByValue.get(value as object);
}

/** Reads like the list or object that the pages make up, and keeps only the page last used. */
function standIn(pages: (() => Page)[], isList: boolean): object {
  let ends: number[] | undefined;
  let places: Map<string, number> | undefined;
  let loaded: { at: number; page: Page | undefined } = { at: -1, page: undefined };
  const load = (at: number): Page | undefined => {
    if (loaded.at !== at) loaded = { at, page: pages[at]?.() };
    return loaded.page;
  };
  const listEnds = (): number[] => {
    let total = 0;
    ends ??= pages.map((page) => (total += page().length as number));
    return ends;
  };
  const keyPlaces = (): Map<string, number> => {
    if (places) return places;
    places = new Map();
    for (const [at, page] of pages.entries()) for (const key of Object.keys(page())) places.set(key, at);
    return places;
  };
  // A query names few keys, and an index of them all would take several times the text's size. The last of a name counts.
  const asked = new Map<string, number>();
  const placeOf = (key: string): number => {
    if (places) return places.get(key) ?? -1;
    const at = asked.get(key) ?? pages.findLastIndex((page) => Object.hasOwn(page(), key));
    asked.set(key, at);
    return at;
  };
  const length = (): number => listEnds().at(-1) ?? 0;
  const owns = (key: string | symbol): key is string =>
    typeof key === "string" && (isList ? /^\d+$/.test(key) && Number(key) < length() : placeOf(key) >= 0);
  const member = (key: string): unknown => {
    if (!isList) return load(placeOf(key))?.[key];
    const [index, all] = [Number(key), listEnds()];
    const isLoaded = index >= (all[loaded.at - 1] ?? 0) && index < (all[loaded.at] ?? 0);
    const at = isLoaded ? loaded.at : all.findIndex((end) => index < end);
    return load(at)?.[index - (all[at - 1] ?? 0)];
  };
  function* entries(): Generator<[string, unknown]> {
    for (const page of pages) yield* Object.entries(page());
  }
  const value = new Proxy(isList ? [] : Object.create({ [LAZY_ENTRIES]: entries }), {
    get: (empty, key) => (isList && key === "length" ? length() : owns(key) ? member(key) : Reflect.get(empty, key)),
    has: (empty, key) => owns(key) || key in empty,
    ownKeys: () =>
      isList ? [...Array.from({ length: length() }, (_, at) => String(at)), "length"] : [...keyPlaces().keys()],
    getOwnPropertyDescriptor: (empty, key) =>
      owns(key)
        ? { get: () => member(key), enumerable: true, configurable: true }
        : Reflect.getOwnPropertyDescriptor(empty, key),
  });
  pagesByValue.set(value, pages);
  return value;
}

/** Apart from `addPage`, where a closure over the page would make every page's reader hold on to its page. */
function kept(page: Page): () => Page {
  return () => page;
}

/** Like `parse` on the whole text, errors included. The result is read-only, and holds on to `bytes`. */
export function parsePaged(bytes: Buffer, parse: (text: string) => unknown): unknown {
  let uncollected = 0;
  const text = (from: number, to: number): string => {
    uncollected += to - from;
    if (uncollected > COLLECT_AFTER_BYTES) {
      collectGarbage();
      uncollected = 0;
    }
    return bytes.toString("utf8", from, to);
  };
  const isKeyEnd = (at: number): boolean => bytes.subarray(at).find((byte) => byte > 0x20) === COLON;

  /** Parses a page once to check it. A large value stands in it as an empty list. */
  function addPage(open: Open, from: number, to: number, large?: Open["large"]): void {
    const [left, right] = bytes[open.start] === OPEN_LIST ? "[]" : "{}";
    const read = (): Page =>
      parse(left + (large ? `${text(from, large.start)}[]${text(large.end, to)}` : text(from, to)) + right) as Page;
    const page = read();
    const [key] = Array.isArray(page) ? page.keys() : Object.keys(page);
    if (key === undefined) throw new SyntaxError("a comma with no member");
    if (large) page[key] = large.value;
    open.pages.push(large ? kept(page) : read);
  }

  function endMember(open: Open, at: number, isLast: boolean): void {
    if (open.large) {
      if (open.memberStart > open.pageStart) addPage(open, open.pageStart, open.memberStart - 1);
      addPage(open, open.memberStart, at, open.large);
      open.pageStart = at + 1;
    } else if (isLast ? open.pages.length > 0 : at - open.pageStart > PAGE_BYTES) {
      addPage(open, open.pageStart, at);
      open.pageStart = at + 1;
    }
    open.memberStart = at + 1;
    open.large = undefined;
  }

  const outside: Open = { start: -1, pageStart: 0, memberStart: 0, pages: [] };
  const parents: Open[] = [];
  let open = outside;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const start = at;
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
      const end = at + 1;
      if (end - start > LONG_STRING && !isKeyEnd(end)) open.large = { start, end, value: parse(text(start, end)) };
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (parents.push(open) > MAX_DEPTH) throw new Error(`it is nested more than ${MAX_DEPTH} deep`);
      open = { start: at, pageStart: at + 1, memberStart: at + 1, pages: [] };
    } else if (byte === COMMA || byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      if (open === outside) throw new SyntaxError("text after the end");
      endMember(open, at, byte !== COMMA);
      if (byte === COMMA) continue;
      const { start, pages } = open;
      if ((bytes[start] === OPEN_LIST) !== (byte === CLOSE_LIST)) throw new SyntaxError("the wrong bracket");
      open = parents.pop() ?? outside;
      if (pages.length > 0) open.large = { start, end: at + 1, value: standIn(pages, byte === CLOSE_LIST) };
    }
  }
  if (open !== outside) throw new SyntaxError("it ends too early");
  const { large } = outside;
  if (!large) return parse(bytes.toString());
  parse(`${text(0, large.start)}[]${text(large.end, bytes.length)}`);
  return large.value;
}
