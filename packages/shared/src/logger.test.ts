import { expect, test } from "vitest";
import { createLogger } from "./logger.ts";

test.each([
  [false, /^\{"level":"warn","time":"[^"]+","service":"bot","chat":7,"msg":"a X"\}\n$/],
  [true, /^\d\d:\d\d:\d\d WARN +bot: a X chat=7\n$/],
])("with isTTY %s a line is redacted and has its form", (isTTY, form) => {
  const lines = [];
  const stream = { isTTY, write: (line) => lines.push(line) };
  createLogger({ service: "bot", stream, redact: (line) => line.replace("secret", "X") }).warn({ chat: 7 }, "a secret");
  expect(lines).toEqual([expect.stringMatching(form)]);
});
