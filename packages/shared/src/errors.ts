import { describeDenial } from "./permissions.ts";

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

/** Says whose a path is, and how to let this process's user at it. */
export function permissionError(verb: "read" | "write", path: string): UserError {
  return new UserError(describeDenial(verb, path));
}
