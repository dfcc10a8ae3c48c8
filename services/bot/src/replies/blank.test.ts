import { expect, test } from "vitest";
import { isBlank } from "./blank.ts";

test.each(["", " \n\t\r", "\u2800\u200b", "\u00a0\ufeff\u3000", "\u200d\u202e\ufffc", "\u{e0020}\x1b", "\u0333"])(
  "%j is blank",
  (text) => expect(isBlank(text)).toBe(true),
);

test.each(["0", "\u2800.\u2800", "\u2801", "\u200b👍"])("%j is not blank", (text) => expect(isBlank(text)).toBe(false));
