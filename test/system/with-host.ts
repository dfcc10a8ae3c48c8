import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { telerun } from "../support/built.ts";
import { rig } from "../support/rig.ts";
import { ordinaryUser, processesIn, UID, USER } from "./account.ts";

export const ON_PI = 'host = "pi"\ncwd = "WORK"';

/** A bot, not yet started, whose hosts are an ordinary user behind a real SSH server. WORK is a folder of theirs. */
export async function withHost(start, mounts, toml, names = ["pi"], timing = {}) {
  const user = ordinaryUser(mounts);
  const server = await start(user);
  chmodSync(server.dir, 0o755);
  const work = join(user.home, "work");
  mkdirSync(work);
  chownSync(work, UID, UID);
  const bot = await rig(toml.replaceAll("WORK", work), { start: false, timing });
  for (const name of names) {
    const { stdout } = await telerun(["host", "add", name, `${USER}@127.0.0.1:${server.port}`], bot.env, "yes\n");
    server.authorize(/^restrict ssh-ed25519 .*$/m.exec(stdout)[0]);
  }
  onTestFinished(() => {
    // The bot's ssh would keep its connection for minutes.
    const children = (pid) => `${spawnSync("pgrep", ["-P", `${pid}`]).stdout}`.match(/\d+/g) ?? [];
    const connections = children(server.run.child.pid).flatMap((pid) => [...children(pid), pid]);
    for (const pid of [...connections, ...processesIn(work)]) spawnSync("kill", ["-KILL", pid]);
  });
  return { bot, work };
}
