import { lockFolder } from "@telerun/shared/database";
import { UserError } from "@telerun/shared/errors";

/** Claims the data folder for this bot, and gives the function that lets it go. */
export function claimFolder(dataDir: string): () => void {
  const release = lockFolder(dataDir);
  if (release) return release;
  throw new UserError(`Another telerun bot is using ${dataDir}. Stop it, or give this one its own folder with --data.`);
}
