import * as fc from "fast-check";
import { expect, test } from "vitest";
import { plainGroups } from "./plain-pattern.ts";
import { regexFor } from "./regex-engine.ts";

const PIECES = [
  ...String.raw`( ( ) ) ) (?: (?i: (?i) (?s) (?x) (?P<a> (?<b> (? (?= | ^ $ . a ж - _ # < > / & ~ \ \b \w \d \S \. \/ \- \q`.split(
    " ",
  ),
  ...String.raw`* + ? {2} {0} {1,} {2,3} {3,2} {,2} { } [ ] [^ [a-z] [^/] [\w.-] [^\w\s] [-a] [z-a] [a--] [(] [[:alpha:]] \( \[`.split(
    " ",
  ),
  " ",
];

test("what it takes for valid the engine takes too, with the same groups", async () => {
  let taken = 0;
  const agrees = (pieces) => {
    const source = pieces.join("");
    const groups = plainGroups(source);
    if (!groups) return;
    taken++;
    expect(regexFor(source, "check").captureNames().slice(1), source).toEqual(groups);
  };
  await fc.assert(fc.property(fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 }), agrees), {
    seed: 1,
    numRuns: 1500,
  });
  expect(taken).toBeGreaterThan(100);
});

test.each([
  [String.raw`(\w+) (?P<last>\w+)`, [null, "last"]],
  [String.raw`(?i)are you (?:up|there)\??`, []],
  [String.raw`\w[\w./-]*(\d{1,3})`, [null]],
  [String.raw`(?i)\W{58}[^\w\d]`, []],
])("%s needs no engine", (source, groups) => {
  expect([plainGroups(source), regexFor(source, "check").captureNames().slice(1)]).toEqual([groups, groups]);
});

test.each([String.raw`\w{99}`.repeat(20), String.raw`((\w{50}){50})`, "(?P<a>x)(?P<a>y)", "a)|(b"])(
  "%s is left to the engine, which refuses it",
  (source) => {
    expect(plainGroups(source)).toBeUndefined();
    expect(() => regexFor(source, "check")).toThrow();
  },
);
