import { createReadStream, existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { copyDatabase } from "@telerun/shared/database";
import { codeOf, messageOf, permissionError, UserError } from "@telerun/shared/errors";
import type { Invocation } from "../invocation.ts";

/** `-` is standard output, which gets a backup out of a container. */
export async function run({ words: [file = ""], dataDir }: Invocation): Promise<number> {
  const target = file === "-" ? undefined : resolve(file);
  if (target && existsSync(target)) throw new UserError(`${target} exists. Remove it, or choose another name.`);
  const partial = `${target ?? join(dataDir, "backup")}.${process.pid}.partial`;
  try {
    writeFileSync(partial, "", { mode: 0o600 });
  } catch (error) {
    if (codeOf(error) === "EACCES") throw permissionError("write", dirname(partial));
    throw new UserError(`Cannot write in ${dirname(partial)}: ${messageOf(error)}`);
  }
  try {
    copyDatabase(dataDir, partial);
    if (target) renameSync(partial, target);
    else await pipeline(createReadStream(partial), process.stdout, { end: false });
  } finally {
    rmSync(partial, { force: true });
  }
  if (target) console.log(`Wrote ${target}`);
  return 0;
}
