import type { JSONPathNode, jsonpath } from "json-p3";
import type { Template, Values } from "../model/values.ts";

/** The quote that a query has open at its end, if any. */
function openQuote(query: string): string | undefined {
  return /['"]/.exec(query.replace(/^(?:[^'"]|'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*")*/s, ""))?.[0];
}

/** Each value becomes one literal, or a part of the literal that it stands in, and so never a selector or an operator. */
export function fillJsonPath(template: Template, values: Values, numeric: ReadonlySet<string>): string {
  return template.reduce<string>((query, part) => {
    if (typeof part === "string") return query + part;
    const value = (values.get(part.key) ?? "").toWellFormed();
    const literal = JSON.stringify(value);
    const quote = openQuote(query);
    if (quote === '"') return query + literal.slice(1, -1);
    if (quote)
      return query + literal.slice(1, -1).replace(/\\.|'/g, (text) => ({ '\\"': '"', "'": "\\'" })[text] ?? text);
    if (query.endsWith(".")) return `${query.endsWith("..") ? query : query.slice(0, -1)}[${literal}]`;
    const isNumber = numeric.has(part.key) ? value !== "" : query.endsWith("[") && /^(0|-?[1-9]\d{0,8})$/.test(value);
    return query + (isNumber ? value : literal);
  }, "");
}

/** An object that is not wholly in memory has a function here, which gives its entries one at a time. */
export const LAZY_ENTRIES = Symbol("entries");

/** The library's own `lazyQuery` still collects all that one selector finds, such as a whole list for `[*]`. */
export function findMatches(library: typeof jsonpath, query: string, document: unknown): Iterable<JSONPathNode> {
  const environment = new library.JSONPathEnvironment();
  // The library only ever loops over them.
  environment.entries = (object) => Reflect.get(object, LAZY_ENTRIES)?.() ?? Object.entries(object);
  // Its own `length` would hold every key at once.
  const length = new library.functions.Length();
  environment.functionRegister.set("length", {
    ...length,
    call(value: { [LAZY_ENTRIES]?(): Generator } | null) {
      return value?.[LAZY_ENTRIES]?.().reduce((count: number) => count + 1, 0) ?? length.call(value);
    },
  });
  return environment.compile(query).segments.reduce<Iterable<JSONPathNode>>(
    function* (nodes, segment) {
      if (segment.toString().startsWith("..")) return yield* segment.lazyResolve(nodes);
      for (const node of nodes) for (const selector of segment.selectors) yield* selector.lazyResolve(node);
    },
    library.query("$", document as never).nodes,
  );
}
