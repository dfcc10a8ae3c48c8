import { join } from "node:path";
import { lockFile } from "@telerun/shared/database";
import { UserError } from "@telerun/shared/errors";

/** Claims the data folder for this bot, and gives the function that lets it go. */
export function claimFolder(dataDir: string): () => void {
  const release = lockFile(dataDir, join(dataDir, "telerun.lock"));
  if (release) return release;
  throw new UserError(`Another telerun bot is using ${dataDir}. Stop it, or give this one its own folder with --data.`);
}
