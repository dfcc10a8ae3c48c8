export const MASK = "•••";

export interface Redactor {
  text(text: string): string;
  /** A masked copy of the same length, or undefined if the bytes hold no secret. */
  bytes(bytes: Buffer): Buffer | undefined;
  /** The length of the longest secret. A piece of one can hide this close to where a text was cut. */
  longest: number;
  /** A redactor for these secrets as well. */
  with(more: readonly string[]): Redactor;
}

export function createRedactor(secrets: readonly string[]): Redactor {
  // Output is handled by the line, so each line of a secret counts as one. Longest first, as one may hold another.
  const lines = secrets.flatMap((secret) => secret.split(/[\r\n]+/)).filter((line) => line.trim() !== "");
  // A secret comes back from a server as it was sent: percent-encoded, or inside JSON.
  const forms = lines.flatMap((line) => {
    const json = JSON.stringify(line).slice(1, -1);
    return [
      line,
      encodeURI(line.toWellFormed()),
      encodeURIComponent(line.toWellFormed()),
      json,
      json.replaceAll("/", "\\/"),
    ];
  });
  const needles = [...new Set(forms)].sort((a, b) => b.length - a.length);
  const redactor: Redactor = {
    longest: needles[0]?.length ?? 0,
    text: (text) => needles.reduce((rest, needle) => rest.replaceAll(needle, MASK), text),
    bytes(bytes) {
      let copy: Buffer | undefined;
      // The second form is ASCII as UTF-16 has it, in either byte order: a config may be saved so.
      for (const needle of needles.flatMap((form) => [form, [...form].join("\0")])) {
        const size = Buffer.byteLength(needle);
        for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + size)) {
          copy ??= Buffer.from(bytes);
          copy.fill("*", at, at + size);
        }
      }
      return copy;
    },
    with: (more) => (more.length > 0 ? createRedactor([...new Set([...secrets, ...more])]) : redactor),
  };
  return redactor;
}
