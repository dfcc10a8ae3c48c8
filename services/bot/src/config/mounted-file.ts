// A file that is mounted alone keeps its old content when an editor saves by writing a new file and renaming it.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename } from "node:path";
import { inImage } from "@telerun/shared/container";
import { mountOf } from "@telerun/shared/mounts";

/** What each file was a mount of, when this process first looked. */
const firstSources = new Map<string, string>();

/** Says so if what can be read at `path` is no longer the file that the user edits. */
export function describeReplacement(path: string): string | undefined {
  const real = existsSync(path) && statSync(path).isFile() && !path.startsWith("/dev/") ? realpathSync(path) : "";
  const mount = real ? mountOf(real) : undefined;
  if (mount?.point !== real) return undefined;
  const first = firstSources.get(real) ?? mount.source;
  firstSources.set(real, first);
  // The old file is either gone, or lives on under another name as the editor's backup.
  const name = basename(mount.source);
  if (statSync(real).nlink > 0 && name === basename(first) && !name.endsWith("~")) return undefined;
  return (
    `${basename(path)} is mounted as a single file and has been replaced, as editors do when they save, so only its old ` +
    `text can be read here. Restart the bot${inImage() ? ' ("docker compose restart bot")' : ""} to apply the change. ` +
    "If you mount its folder in place of the file, /reload is enough."
  );
}
