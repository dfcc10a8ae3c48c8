import { isUtf8 } from "node:buffer";
import { isWide } from "./terminal.ts";

export interface Kind {
  extension: string;
  isPhoto: boolean;
}

const SIGNATURES: [hex: string, extension: string][] = [
  ["89504e470d0a1a0a", "png"],
  ["ffd8ff", "jpg"],
  ["47494638", "gif"],
  ["255044462d", "pdf"],
  ["1f8b", "gz"],
  ["504b0304", "zip"],
];

/** What kind of file the bytes are, or undefined for text. Text in a legacy code page is still text. */
export function sniff(bytes: Buffer): Kind | undefined {
  const start = bytes.toString("hex", 0, 8);
  const extension = SIGNATURES.find(([hex]) => start.startsWith(hex))?.[1];
  if (extension) return { extension, isPhoto: extension === "png" || extension === "jpg" };
  const sample = bytes.subarray(0, 4096);
  const controls = sample.reduce(
    (count, byte) => count + (byte < 7 || (byte > 15 && byte < 32 && byte !== 27) ? 1 : 0),
    0,
  );
  const isText = sample.includes(0)
    ? controls === sample.filter((byte) => byte === 0).length && isSeparatedText(sample, bytes.length > sample.length)
    : controls <= 2 || controls <= sample.length / 50;
  return isText ? undefined : { extension: "bin", isPhoto: false };
}

/** Text that NULs end or separate, as in /proc and from `find -print0`. An archive has long runs of them inside. */
function isSeparatedText(sample: Buffer, isCut: boolean): boolean {
  // Text ends its last item or line.
  if (!isCut && sample.at(-1) !== 0 && sample.at(-1) !== 0x0a) return false;
  // A cut may fall inside a character, or inside a run that more data follows.
  const end = sample.findLastIndex((byte) => (isCut ? byte < 0x80 : byte !== 0)) + 1;
  const body = sample.subarray(0, end);
  const text = body.toString();
  return /^[^\0]/.test(text) && isUtf8(body) && !text.includes("\0\0\0\0") && !isWide(text);
}
