import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname } from "node:path";
import { type Loaded, loadConfig } from "@telerun/bot/config/load";
import { codeOf } from "@telerun/shared/errors";
import { atTerminal, EXAMPLE_CONFIG, type Invocation } from "./invocation.ts";

/** A file in a folder that we may not enter is not missing: reading it will explain. */
export function isMissing(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) === undefined;
  } catch (error) {
    return codeOf(error) !== "EACCES";
  }
}

/** The config, or the example while there is none. A file named by --config must exist: a slip there is no first run. */
export async function loadOrExample({ configPath, env, flags }: Invocation): Promise<Loaded> {
  if (flags.config || !isMissing(configPath)) return loadConfig(configPath, env);
  const dir = dirname(configPath);
  const { config, warnings } = await loadConfig(EXAMPLE_CONFIG, env, existsSync(dir) ? dir : homedir());
  return {
    config,
    warnings: [...warnings, `there is no ${configPath}, so these are the example commands. "telerun init" writes it`],
  };
}

/** For a reload. Once there has been a file, its loss must not bring back the example. */
export function reloader(invocation: Invocation): () => Promise<Loaded> {
  let hadFile = !isMissing(invocation.configPath);
  return () => {
    hadFile ||= !isMissing(invocation.configPath);
    return hadFile ? loadConfig(invocation.configPath, invocation.env) : loadOrExample(invocation);
  };
}

/** At a terminal, offers to set a token if there is none. */
export async function loadAfterSetup(invocation: Invocation, mayDecline: boolean): Promise<Loaded> {
  const isFirstRun = isMissing(invocation.configPath);
  const loaded = isFirstRun && atTerminal() ? undefined : await loadOrExample(invocation);
  if (loaded && (loaded.config.token || !atTerminal())) return loaded;
  const { setUp } = await import("./setup.ts");
  await setUp(invocation, mayDecline);
  return loadOrExample(invocation);
}
