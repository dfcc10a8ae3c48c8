// `$TELERUN_OUT`: made before a command, listed after it, and removed.
import { randomBytes } from "node:crypto";
import { lstat, mkdir, mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { codeOf } from "@telerun/shared/errors";
import { type Exec, OUT } from "../model/exec.ts";
import { fileLimits } from "../model/hosted.ts";
import { type LeftFiles, MAX_FILES } from "../values/output.ts";
import type { ActionInput, Ending } from "./action.ts";

async function listHere(folder: string): Promise<LeftFiles> {
  const left: LeftFiles = { files: [], others: [], beyond: 0, faults: [] };
  try {
    if (!(await lstat(folder)).isDirectory()) return { ...left, faults: [`$${OUT} is no longer a folder`] };
    // As bytes, since a name need not be UTF-8.
    const entries = await readdir(folder, { withFileTypes: true, encoding: "buffer" });
    for (const entry of entries.sort((a, b) => Buffer.compare(a.name, b.name))) {
      const [name, path] = [entry.name.toString(), Buffer.concat([Buffer.from(`${folder}/`), entry.name])];
      if (!entry.isFile()) left.others.push(name);
      else if (left.files.length === MAX_FILES) left.beyond++;
      else left.files.push({ name, path, size: (await lstat(path)).size });
    }
  } catch (error) {
    if (codeOf(error) !== "ENOENT" || left.files.length > 0) left.faults.push(`cannot read $${OUT} (${codeOf(error)})`);
  }
  return left;
}

export async function withOutFolder(
  { hosts }: Exec,
  task: ActionInput,
  run: (task: ActionInput) => Promise<Ending>,
): Promise<Ending> {
  const { config, signal, out } = task;
  const parent = await mkdtemp(resolve(out?.parent ?? tmpdir(), "telerun-out-"));
  try {
    const folder = hosts.length > 0 ? `/tmp/telerun-out-${randomBytes(12).toString("hex")}` : join(parent, "out");
    if (hosts.length === 0) await mkdir(folder);
    const ending = await run({ ...task, values: new Map(task.values).set(OUT, folder) });
    // Whoever cancelled wants no files, and a bot that stops has no time for them.
    const isUnreachable = hosts.length === 1 && ending.failure?.reason === "error";
    const isWanted = out !== undefined && !signal.aborted && !isUnreachable;
    if (hosts.length > 0) {
      const { fetchFolders } = await import("./ssh/files.ts");
      const limits = { count: isWanted ? MAX_FILES : 0, size: fileLimits(config).upload };
      const left = await fetchFolders(hosts, folder, parent, limits, task);
      if (isWanted) await out.take(left);
    } else if (isWanted) await out.take(await listHere(folder));
    return ending;
  } finally {
    // What sudo made in it may be beyond the bot's user.
    await rm(parent, { recursive: true, force: true }).catch(() => {});
  }
}
