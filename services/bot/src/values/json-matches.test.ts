import * as fc from "fast-check";
import { jsonpath } from "json-p3";
import { expect, test } from "vitest";
import { findMatches } from "./json-matches.ts";

const { value: document } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(0, 1, 2, "a", null, false),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom("a", "b", "c"), tie("value"), { noNullPrototype: true }),
  ),
}));

const { query } = fc.letrec((tie) => {
  const inner = fc.tuple(fc.constantFrom("@", "@", "$"), tie("segments")).map((parts) => parts.join(""));
  const tests = ["X", "!X", "count(X) == 1", "count(X) > 2", "value(X) == 1", "@.a == 0 || X", "length(value(X)) > 0"];
  const filter = fc.tuple(fc.constantFrom(...tests), inner).map(([test, path]) => `?${test.split("X").join(path)}`);
  const selector = fc.oneof({ maxDepth: 2 }, fc.constantFrom("*", "'a'", "0", "-1", "1:", "::-1", "'b',*"), filter);
  const segment = fc.tuple(fc.constantFrom("", ".."), selector).map(([dots, text]) => `${dots}[${text}]`);
  return {
    segments: fc.array(segment, { minLength: 1, maxLength: 2 }).map((parts) => parts.join("")),
    query: tie("segments").map((text) => `$${text}`),
  };
});

test("a query finds what the library finds when it collects everything", () => {
  const listed = (nodes) => Array.from(nodes, (node) => [node.getPath(), node.value]);
  let filtersThatMatched = 0;
  const agrees = (text, value) => {
    const expected = listed(jsonpath.query(text, value));
    if (text.includes("?") && expected.length > 0) filtersThatMatched++;
    expect(listed(findMatches(jsonpath, text, value))).toEqual(expected);
  };
  fc.assert(fc.property(query, document, agrees), { seed: 1, numRuns: 3000 });
  expect(filtersThatMatched).toBeGreaterThan(100);
});

test.each(["$[*]", "$..*", "$..[0:]", "$..[?@ == 0]"])("%s gives its first match before it reads on", (text) => {
  const list = Object.defineProperty([0, 0], 1, { get: () => expect.unreachable("read too far") });
  const [first] = findMatches(jsonpath, text, list);
  expect(first.getPath()).toBe("$[0]");
});
