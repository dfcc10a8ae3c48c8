import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The short hash of the commit that is checked out in `root`, or "" for a copy with no history. */
export function commitOf(root: string): string {
  const dir = join(root, ".git");
  // Without this, git would answer for a repository further up.
  if (!existsSync(dir)) return "";
  const fromGit = spawnSync("git", ["--git-dir", dir, "rev-parse", "HEAD"], { encoding: "utf8" }).stdout;
  return /^[0-9a-f]{7}/.exec(fromGit ?? "")?.[0] ?? /^[0-9a-f]{7}/.exec(readHead(dir))?.[0] ?? "";
}

/** An image's build has no git, and of .git only the files that .dockerignore lets through. */
function readHead(dir: string): string {
  const read = (file: string): string => (existsSync(join(dir, file)) ? readFileSync(join(dir, file), "utf8") : "");
  const head = read("HEAD");
  const branch = /^ref: (.+)/.exec(head)?.[1];
  if (!branch) return head;
  const packed = read("packed-refs").split("\n");
  return read(branch) || (packed.find((line) => line.endsWith(` ${branch}`)) ?? "");
}
