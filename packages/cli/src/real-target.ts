import { realpathSync } from "node:fs";

/** The path without its symbolic links, or as it is if it leads nowhere. */
export function realTarget(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
