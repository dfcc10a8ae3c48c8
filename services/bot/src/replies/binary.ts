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
  return sample.includes(0) || (controls > 2 && controls > sample.length / 50)
    ? { extension: "bin", isPhoto: false }
    : undefined;
}
