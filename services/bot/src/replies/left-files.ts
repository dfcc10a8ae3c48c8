// Takes the files that a command left in `$TELERUN_OUT` into the spool.
import { constants } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { codeOf, messageOf } from "@telerun/shared/errors";
import type { Redactor } from "@telerun/shared/redact";
import type { SpooledFile } from "../model/message.ts";
import type { Spool } from "../store/spool.ts";
import { type LeftFiles, MAX_FILES } from "../values/output.ts";
import { safeFileName } from "../values/parameter.ts";
import { clip } from "../values/text.ts";
import { mediaOf, sniff } from "./binary.ts";
import { formatSize } from "./transcript.ts";

const PIECE = 256 * 1024;
const MAX_NOTES = 8;

export const HOLDS_SECRET =
  "it holds the bot's token or another secret, and masking that would damage it. Leave that part out";

export function maskedNote(name: string): string {
  return `${name} was changed: a secret in it is masked with *.`;
}

export function unsentNote(name: string, size: number, why: string): string {
  return `${name} (${formatSize(size)}) was not sent: ${why}.`;
}

export interface SpooledFiles {
  sent: SpooledFile[];
  /** Lines about what was changed or left out. */
  notes: string[];
  /** Changes with the files' names and contents. */
  digest: string;
}

/** The first `size` bytes, masked, in pieces. Each holds back enough for a secret that lies across its end. */
async function* masked(file: FileHandle, size: number, redact: Redactor, onSecret: () => void): AsyncGenerator<Buffer> {
  const overlap = 4 * redact.longest;
  for (let at = 0; at < size; at += PIECE) {
    const from = Math.max(at - overlap, 0);
    const window = Buffer.allocUnsafe(Math.min(at + PIECE + overlap, size) - from);
    const { bytesRead } = await file.read(window, 0, window.length, from);
    if (bytesRead < window.length) throw new Error("it was still being written");
    const changed = redact.bytes(window);
    if (changed) onSecret();
    yield (changed ?? window).subarray(at - from, at - from + PIECE);
  }
}

export async function spoolFiles(
  spool: Spool,
  left: LeftFiles,
  redact: Redactor,
  limit: number,
): Promise<SpooledFiles> {
  const sent: SpooledFile[] = [];
  const notes: string[] = [];
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  async function* hashed(name: string, pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    hash.update(`${name}\0`);
    for await (const piece of pieces) {
      hash.update(piece);
      yield piece;
    }
  }
  // Masked first: made safe, a secret would no longer be recognised.
  const shown = (name: string): string => safeFileName(redact.text(name));
  for (const { name: given, size, path, deniedOn } of left.files) {
    const name = shown(given);
    if (deniedOn !== undefined) {
      notes.push(`${name} was not sent: the user on ${deniedOn} may not read it.`);
      continue;
    }
    try {
      if (path === undefined || size > limit) throw new Error(`Telegram's limit is ${formatSize(limit)}`);
      if (size === 0) throw new Error("Telegram takes no empty file");
      // It was a regular file when it was listed, but a process of the command may still be at work.
      await using file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
      if (!(await file.stat()).isFile()) throw new Error("it is no regular file");
      const { buffer, bytesRead } = await file.read(Buffer.alloc(8192), 0, 8192, 0);
      const start = buffer.subarray(0, bytesRead);
      let isMasked = false;
      const pieces = masked(file, size, redact, () => {
        if (sniff(start)) throw new Error(HOLDS_SECRET);
        isMasked = true;
      });
      const id = await spool.write(hashed(name, pieces));
      sent.push({ spool: id, name, ...mediaOf(start, size) });
      if (isMasked) notes.push(maskedNote(name));
    } catch (error) {
      notes.push(
        unsentNote(name, size, codeOf(error) === "EACCES" ? "the bot's user may not read it" : messageOf(error)),
      );
    }
  }
  const rest = notes.splice(MAX_NOTES);
  if (rest.length > 0) notes.push(`${rest.length} more were masked or not sent.`);
  const others = clip(left.others.slice(0, MAX_FILES).map(shown).join(", "), 200);
  if (others) notes.push(`Not sent, since only regular files are, and no link or folder: ${others}`);
  if (left.beyond > 0) notes.push(`A run sends ${MAX_FILES} files at most, so ${left.beyond} more were not sent.`);
  notes.push(...left.faults.map((fault) => `Files may be missing: ${redact.text(fault)}.`));
  return { sent, notes, digest: hash.digest("base64url") };
}
