import { badRequest } from "./model.ts";

function sizeOf(bytes: Buffer): [width: number, height: number] | undefined {
  if (bytes.toString("latin1", 0, 16) === "\x89PNG\r\n\x1a\n\0\0\0\rIHDR" && bytes.length >= 24)
    return [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (bytes.toString("hex", 0, 2) !== "ffd8") return undefined;
  // A JPEG is a chain of segments, and a start of frame has the size.
  for (let at = 2; at + 9 <= bytes.length; at += 2 + bytes.readUInt16BE(at + 2)) {
    if (/^ffc[0-2]$/.test(bytes.toString("hex", at, at + 2)))
      return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
  }
  return undefined;
}

export function acceptPhoto(bytes: Buffer): void {
  if (bytes.length > 10 * 2 ** 20) throw badRequest("file is too big for a photo");
  if (!/^(89504e47|ffd8ff)/.test(bytes.toString("hex", 0, 4))) throw badRequest("IMAGE_PROCESS_FAILED");
  const [width, height] = sizeOf(bytes) ?? [1, 1];
  if (width + height > 10_000 || Math.max(width, height) > 20 * Math.min(width, height))
    throw badRequest("PHOTO_INVALID_DIMENSIONS");
}
