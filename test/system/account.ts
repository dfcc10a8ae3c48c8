import { chmodSync, chownSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../support/rig.ts";

export const USER = "telerun-test";
export const UID = 61_234;

/**
 * An ordinary user who may use sudo. The account exists only in the mount namespace that `prefix` makes for a program,
 * so the machine is not changed. `mounts` are more pairs of a source and a target.
 */
export function ordinaryUser(mounts = []) {
  const dir = scratch();
  const home = join(dir, "home");
  chmodSync(dir, 0o755);
  mkdirSync(join(home, ".ssh"), { recursive: true });
  chownSync(home, UID, UID);
  const files = {
    passwd: `${readFileSync("/etc/passwd", "utf8")}${USER}:x:${UID}:${UID}::${home}:/bin/sh\n`,
    shadow: `root:*:19000::::::\n${USER}:*:19000::::::\n`,
    sudoers: `Defaults !fqdn, !syslog, use_pty\n${USER} ALL=(ALL) NOPASSWD: /usr/bin/sleep, /usr/bin/env\n`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  const binds = [...Object.keys(files).map((name) => [join(dir, name), `/etc/${name}`]), ...mounts];
  const setup = [
    "mount -t tmpfs -o mode=755 run /run",
    `mkdir -p /run/sshd /run/user/${UID}`,
    `chown ${UID} /run/user/${UID}`,
    ...binds.map(([source, target]) => `mount --rbind '${source}' '${target}'`),
    'exec "$@"',
  ];
  return { home, prefix: ["unshare", "--mount", "sh", "-c", setup.join(" && "), "sh"] };
}

/** The pids of the processes that work in this folder. */
export function processesIn(folder) {
  return readdirSync("/proc").filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readlinkSync(`/proc/${pid}/cwd`) === folder;
    } catch {
      return false;
    }
  });
}
