import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch, must } from "../support/built.ts";
import { freePort, scratch } from "../support/rig.ts";

/** A real sshd with keys of its own. `prefix` can put it in a network namespace. */
export async function startSshd({ prefix = [], address = "127.0.0.1" } = {}) {
  const dir = scratch();
  const port = await freePort();
  const hostKey = join(dir, "host");
  await must(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", hostKey]);
  mkdirSync("/run/sshd", { recursive: true });
  const settings = [`ListenAddress ${address}:${port}`, `HostKey ${hostKey}`, `AuthorizedKeysFile ${dir}/keys`];
  writeFileSync(
    join(dir, "config"),
    [...settings, "StrictModes no", "PidFile none", `SetEnv HOME=${dir}`, ""].join("\n"),
  );
  const run = launch([...prefix, "/usr/sbin/sshd", "-D", "-e", "-f", join(dir, "config")]);
  await run.match(/Server listening/);
  return { dir, port, run, hostKey, authorize: (line) => writeFileSync(join(dir, "keys"), `${line}\n`, { flag: "a" }) };
}

/** A real Dropbear, for the user whose home this is. */
export async function startDropbear({ prefix, home }) {
  const dir = scratch();
  const port = await freePort();
  const hostKey = join(dir, "host");
  await must(["dropbearkey", "-t", "ed25519", "-f", hostKey]);
  const flags = ["-F", "-E", "-s", "-r", hostKey, "-p", `127.0.0.1:${port}`, "-P", join(dir, "pid")];
  const run = launch([...prefix, "/usr/sbin/dropbear", ...flags]);
  await run.match(/Not backgrounding/);
  const authorize = (line) => writeFileSync(join(home, ".ssh/authorized_keys"), `${line}\n`, { flag: "a" });
  return { dir, port, run, authorize };
}
