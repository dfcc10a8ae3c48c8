// Runs a JSONPath query one match at a time. The library's `lazyQuery` alone still collects all that one selector
// finds, such as a whole list for `[*]`, and all that a query inside a filter finds.
import type { JSONPathNode, jsonpath } from "json-p3";

type Library = typeof jsonpath;

/** An object that is not wholly in memory has a function here, which gives its entries one at a time. */
export const LAZY_ENTRIES = Symbol("entries");

function lazyEnvironment(library: Library): jsonpath.JSONPathEnvironment {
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
  return environment;
}

/** A filter asks only whether there are any, how many, or for the only one. So two stand for them all. */
function summarise(library: Library, nodes: Iterable<JSONPathNode>): jsonpath.JSONPathNodeList {
  const list = new library.JSONPathNodeList([]);
  let count = 0;
  for (const node of nodes) if (count++ < 2) list.nodes.push(node);
  return Object.defineProperty(list, "length", { value: count });
}

/** Changes a part of a compiled query, and every part inside it. */
function makeLazy(library: Library, part: unknown): void {
  if (typeof part !== "object" || part === null || part instanceof library.JSONPathEnvironment) return;
  // The segments only ever loop over what `resolve` gives.
  if (part instanceof library.JSONPathSelector) Object.assign(part, { resolve: part.lazyResolve });
  if (part instanceof library.expressions.FilterQuery) {
    if (part.path.singularQuery()) return;
    const start = part instanceof library.expressions.RootQuery ? "rootValue" : "currentValue";
    part.evaluate = (context) => summarise(library, part.path.lazyQuery(context[start]));
  }
  for (const inner of Object.values(part)) makeLazy(library, inner);
}

export function findMatches(library: Library, query: string, document: unknown): Iterable<JSONPathNode> {
  const compiled = lazyEnvironment(library).compile(query);
  makeLazy(library, compiled);
  return compiled.lazyQuery(document as never);
}
