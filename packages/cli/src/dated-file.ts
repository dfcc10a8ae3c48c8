import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** A free path of the form PREFIX-YYYY-MM-DD-HHMMSS.db, in local time. */
export async function datedFile(folder: string, prefix: string): Promise<string> {
  for (;;) {
    const now = new Date();
    const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
    const path = join(folder, `${prefix}-${local.slice(0, 19).replace("T", "-").replaceAll(":", "")}.db`);
    if (!existsSync(path)) return path;
    await sleep(1000 - now.getMilliseconds());
  }
}
