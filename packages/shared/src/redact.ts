export const MASK = "•••";

export interface Redactor {
  text(text: string): string;
  /** Overwrites in place and keeps the length, so that a file's offsets stay valid. */
  bytes(bytes: Buffer): Buffer;
  /** A redactor for these secrets as well. */
  with(more: readonly string[]): Redactor;
}

export function createRedactor(secrets: readonly string[]): Redactor {
  // Output is handled by the line, so each line of a secret counts as one. Longest first, as one may hold another.
  const lines = secrets.flatMap((secret) => secret.split(/[\r\n]+/)).filter((line) => line.trim() !== "");
  const needles = [...new Set(lines)].sort((a, b) => b.length - a.length);
  return {
    text: (text) => needles.reduce((rest, needle) => rest.replaceAll(needle, MASK), text),
    bytes(bytes) {
      for (const needle of needles) {
        const size = Buffer.byteLength(needle);
        for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + size)) {
          bytes.fill("*", at, at + size);
        }
      }
      return bytes;
    },
    with: (more) => createRedactor([...secrets, ...more]),
  };
}
