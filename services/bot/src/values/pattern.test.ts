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

test("many patterns and many long texts leave memory bounded, and every pattern still matches", () => {
  const before = process.memoryUsage.rss();
  const patterns = Array.from({ length: 40 }, (_, n) => createPattern(`n${n} (\\w+) (\\w+)`));
  const any = createPattern("(.*) (.*)");
  for (let n = 0; n < 5000; n++) {
    const word = "ж".repeat(1 + ((n * 7919) % 2000));
    expect(any.match(`${word} ${word}`)?.[1] === word).toBe(true);
  }
  expect(patterns.map((pattern, n) => pattern.match(`n${n} a b`))).toEqual(Array(40).fill(["a", "b"]));
  expect(process.memoryUsage.rss() - before).toBeLessThan(100e6);
});
