import { statSync } from "node:fs";
import { userInfo } from "node:os";
import type { Env } from "../model/config.ts";
import { BASE_VARIABLES } from "./scope.ts";

/** What every local command finds in its environment. */
export function baseEnvironment(env: Env): Record<string, string> {
  // A dumb terminal has a width for `tput`, and draws no colours into files.
  const base: Record<string, string> = { PATH: "/usr/local/bin:/usr/bin:/bin", LANG: "C.UTF-8", TERM: "dumb" };
  try {
    const { username, homedir } = userInfo();
    Object.assign(base, { USER: username, HOME: homedir });
  } catch {
    // A container can run as a uid that has no name.
  }
  for (const name of [...BASE_VARIABLES, "XDG_RUNTIME_DIR"]) if (env[name]) base[name] = env[name];
  if (base.USER) base.LOGNAME = base.USER;
  return base;
}

/** Where `systemctl --user` and sound find their sockets. A system service is not told, and it comes with a login. */
export function runtimeFolder(): { XDG_RUNTIME_DIR?: string } {
  const uid = process.getuid?.();
  try {
    const isOwn = uid !== undefined && statSync(`/run/user/${uid}`, { throwIfNoEntry: false })?.uid === uid;
    return isOwn ? { XDG_RUNTIME_DIR: `/run/user/${uid}` } : {};
  } catch {
    return {};
  }
}
