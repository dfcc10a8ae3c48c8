import { expect, test } from "vitest";
import { toUtf8 } from "./charset.ts";

const DECLARATION = '<?xml encoding="shift_jis"?> ';

test.each([
  ["Windows-1252", Buffer.alloc(50_000, 0x80), "€".repeat(50_000)],
  ["UTF-16", Buffer.from(`\ufeff${"😀".repeat(20_000)}`, "utf16le"), "😀".repeat(20_000)],
  [
    "Shift JIS with a cut end",
    Buffer.concat([Buffer.from(DECLARATION), Buffer.alloc(40_001, "82a0", "hex")]),
    `${DECLARATION}${"あ".repeat(20_000)}\ufffd`,
  ],
])("a long text in %s loses no character", (_, bytes, text) => {
  expect(toUtf8(bytes).toString()).toBe(text);
});
