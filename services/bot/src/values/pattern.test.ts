import { expect, test } from "vitest";
import { createPattern } from "./pattern.ts";

test.each([
  ["(?x) (a) \\s (b) # a comment)", "a b", ["a", "b"]],
  ["(.*)", "a\n$1", ["a\n$1"]],
  ["(a)?(b)|all", "b", ["", "b"]],
  ["\\bé\\b", "é", []],
  ["a|b", "ab", undefined],
  ["(a+)+", `${"a".repeat(4000)}!`, undefined],
])("%j against text %# gives its groups", (source, text, groups) => {
  expect(createPattern(source).match(text)).toEqual(groups);
});

test.each([
  ["a)|(b", "unopened group"],
  ["(a", "unclosed group"],
  ["a\\", "incomplete escape"],
])("%j is refused: %s", (source, message) => {
  expect(() => createPattern(source)).toThrow(message);
});
