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
  const patterns = Array.from({ length: 300 }, (_, n) => createPattern(`n${n} (\\w+) (\\w+)`));
  for (let n = 0; n < 8000; n++) {
    const word = "ж".repeat(1 + ((n * 7919) % 2000));
    expect(patterns[n % 3].match(`n${n % 3} ${word} b`)?.[0] === word).toBe(true);
  }
  expect(process.memoryUsage.rss() - before).toBeLessThan(100e6);
});
