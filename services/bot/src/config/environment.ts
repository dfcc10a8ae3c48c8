import { userInfo } from "node:os";
import type { Env } from "./model.ts";
import { BASE_VARIABLES } from "./scope.ts";

/** What every local command finds in its environment. */
export function baseEnvironment(env: Env): Record<string, string> {
  const base: Record<string, string> = { PATH: "/usr/local/bin:/usr/bin:/bin", LANG: "C.UTF-8" };
  try {
    const { username, homedir } = userInfo();
    Object.assign(base, { USER: username, HOME: homedir });
  } catch {
    // A container can run as a uid that has no name.
  }
  for (const name of BASE_VARIABLES) if (env[name]) base[name] = env[name];
  return base;
}
