// Here, since it measures a process of its own, and takes long.
import { expect, test } from "vitest";
import { createPattern } from "../../services/bot/src/values/pattern.ts";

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
