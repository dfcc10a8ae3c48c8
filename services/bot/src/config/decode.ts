import { isUtf8 } from "node:buffer";
import type { Problem } from "./problems.ts";

/** The text of a config, however an editor marked it or ended its lines. A code page is not guessed at. */
export function decode(bytes: Buffer): string | Problem {
  const encoding = detectUtf16(bytes) ?? "utf-8";
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const lines = bytes.toString("latin1").split(/\r\n?|\n/);
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
    const message =
      "this line is not UTF-8: the file seems to be in a legacy code page such as Windows-1252. Save it as UTF-8";
    return { severity: "error", line, message };
  }
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0")) {
    return {
      severity: "error",
      message: "this file holds NUL bytes, so it is binary or UTF-32. Save it as UTF-8 text",
    };
  }
  // Files joined with `cat` have a byte-order mark at the start of a line. DOS ends a file with Ctrl-Z.
  return text
    .replace(/\r+\n|\r/g, "\n")
    .replace(/^\uFEFF+/gm, "")
    .replace(/\x1a$/, "");
}

function detectUtf16([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}
