import * as fc from "fast-check";
import { jsonpath } from "json-p3";
import { expect, test } from "vitest";
import { findMatches } from "../values/json-matches.ts";
import { showJson } from "./json.ts";
import { LONG_STRING, pagesOf, parsePaged } from "./paged-json.ts";

const parsed = (text) => parsePaged(Buffer.from(text), JSON.parse);
const shown = (text) => [...showJson(parsed(text), {}, new Map())].join("");

/** Large lists and objects inside each other, with small values around them. */
const document = fc.tuple(fc.jsonValue({ maxDepth: 2 }), fc.string({ unit: "grapheme" })).map(([value, text]) => {
  const list = Array.from({ length: 600 }, (_, id) => ({ id, text: `${text}\\"],{`, value }));
  const object = Object.fromEntries(list.map((item) => [`k${item.id}`, item]));
  return { first: value, list, deep: [[list], value, { ["__proto__"]: object }], object };
});

test("a large document is shown and queried as if it were parsed whole", async () => {
  const queries = [
    "$.list[-1]",
    "$.list[?@.id > 597].text",
    "$.list[500:1:-99].id",
    "$.object.k7",
    "$.object[?@.id == 3]",
  ];
  queries.push("$..[?@.id == 599].id", "$[?length(@) == 600][0]", "$.deep[*]", "$.list[600]", "$.list.length");
  queries.push("$[?length(@) == 600].k7", "$.list[?length(@.value) > 0 && length(@) == 3].id");
  queries.push("$[?count(@.*) == 600].k7", "$[?@..text][0]", "$.object..[0,'id']");
  const agrees = (value, indent) => {
    const text = JSON.stringify(value, null, indent);
    const [paged, whole] = [parsed(text), JSON.parse(text)];
    expect(pagesOf(paged.list).length).toBeGreaterThan(1);
    expect(shown(text)).toBe(JSON.stringify(whole, null, 2));
    const listed = (nodes) => JSON.stringify(Array.from(nodes, (node) => [node.getPath(), node.value]));
    for (const query of queries)
      expect(listed(findMatches(jsonpath, query, paged)), query).toBe(listed(jsonpath.query(query, whole).nodes));
  };
  await fc.assert(fc.property(document, fc.constantFrom(0, 1), agrees), { seed: 1, numRuns: 4 });
});

test.each(["", "a", "\ud83d", '"\\\n'])("a long string with %j around it is whole, as a value and as a key", (edge) => {
  const long = edge + "😀".repeat(LONG_STRING) + edge;
  const query = (document) => findMatches(jsonpath, "$.b", document);
  for (const value of [long, [1, long, long, 2], { a: 1, b: long, [long]: long, c: [{ [long]: 2 }] }])
    expect(shown(JSON.stringify(value).replaceAll(":", " \n:"))).toBe(JSON.stringify(value, null, 2));
  const pieces = [...showJson(parsed(JSON.stringify({ b: long })), { query }, new Map())];
  expect(Buffer.concat(pieces.map((piece) => Buffer.from(piece))).toString()).toBe(long.toWellFormed());
});

test("of a key that a large object repeats, a query finds the last", () => {
  const others = Array.from({ length: 2000 }, (_, id) => `"k${id}": 0`);
  const paged = parsed(`{"a": 1, ${others}, "a": 2, ${others}}`);
  const found = (query) => Array.from(findMatches(jsonpath, query, paged), ({ value }) => value);
  expect([found("$.a"), found("$.b"), found("$.constructor")]).toEqual([[2], [], []]);
});

test("a large text is refused exactly when it is not JSON", async () => {
  const large = JSON.stringify(["x".repeat(5000), 1]);
  const strings = [5000, LONG_STRING + 1].map((length) => `"${"y".repeat(length)}"`);
  const pieces = fc.array(fc.constantFrom(large, large, ...strings, ...'[]{},,:1 "', '"k":'), {
    maxLength: 5,
  });
  const attempt = (work) => {
    try {
      return work();
    } catch (error) {
      return error.name;
    }
  };
  const agrees = (parts, [before, after]) => {
    const text = before + parts.join("") + after;
    expect(attempt(() => JSON.stringify(JSON.parse(shown(text))))).toBe(
      attempt(() => JSON.stringify(JSON.parse(text))),
    );
  };
  const around = fc.constantFrom(["", ""], ["[", "]"], ['{"a":', "}"], [`[${large}`, "]"]);
  await fc.assert(fc.property(pieces, around, agrees), { seed: 1, numRuns: 3000 });
});
