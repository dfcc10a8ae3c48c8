import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { inImage } from "./container.ts";

/** A problem that the user can fix. Its message names the cause and the fix, and is shown without a stack. */
export class UserError extends Error {
  override name = "UserError";

  /** By name, since each file of the bundle has its own copy of this class. */
  static override [Symbol.hasInstance](error: unknown): error is UserError {
    return error instanceof Error && error.name === "UserError";
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** Says whose a path is, and how to hand it to this process's user. */
export function permissionError(verb: "read" | "write", path: string): UserError {
  let known = path;
  while (!existsSync(known)) known = dirname(known);
  const { uid: owner, mode } = statSync(known);
  const uid = process.getuid?.();
  const user = `${uid}:${process.getgid?.()}`;
  let fix = owner === uid ? `chmod -R u+rwX ${known}` : `sudo chown -R ${user} ${known}`;
  if (inImage() && known.startsWith("/config"))
    fix = `sudo chown -R ${user} config (on the host, beside docker-compose.yml)`;
  if (inImage() && known.startsWith("/data"))
    fix = `sudo chown -R ${user} "$(docker volume inspect -f '{{.Mountpoint}}' telerun_data)"`;
  const facts = `${known} belongs to uid ${owner} with mode ${(mode & 0o777).toString(8)}, and telerun runs as uid ${uid}`;
  return new UserError(`Cannot ${verb} ${path}: ${facts}. Run: ${fix}`);
}
