import { readFileSync } from "node:fs";

export interface Mount {
  /** Where it appears here. */
  point: string;
  /** What is mounted, as a path within its own file system. It follows a rename. */
  source: string;
}

/** The mount that holds an absolute path. Undefined on a system that does not tell. */
export function mountOf(path: string): Mount | undefined {
  let table: string;
  try {
    table = readFileSync("/proc/self/mountinfo", "utf8");
  } catch {
    return undefined;
  }
  const decode = (text = ""): string =>
    text.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));
  return table
    .split("\n")
    .map((line) => line.split(" "))
    .map(([, , , source, point]) => ({ point: decode(point), source: decode(source) }))
    .filter(({ point }) => point === "/" || (point !== "" && `${path}/`.startsWith(`${point}/`)))
    .sort((a, b) => a.point.length - b.point.length)
    .at(-1);
}

export function isMountPoint(path: string): boolean {
  return mountOf(path)?.point === path;
}
