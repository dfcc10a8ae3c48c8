import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import type { Host } from "../../model/exec.ts";
import { REMOTE_COMMAND } from "./protocol.ts";

let sockets: string | undefined;

/** Private, since a control socket is a login. In /tmp, since a socket's path has room for only about 100 bytes. */
function socketFolder(): string {
  if (sockets && existsSync(sockets)) return sockets;
  const folder = mkdtempSync("/tmp/telerun-ssh-");
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  sockets = folder;
  return folder;
}

/** Named after every setting, so that a reload with another key or user does not reuse the old login. */
export function controlPath(host: Host): string {
  return `${socketFolder()}/${createHash("sha256").update(JSON.stringify(host)).digest("hex").slice(0, 16)}`;
}

function quoted(path: string): string {
  return `"${path.replace(/["\\]/g, "\\$&").replaceAll("%", "%%")}"`;
}

export function sshArguments(host: Host): string[] {
  const options = {
    BatchMode: "yes",
    PreferredAuthentications: "publickey",
    StrictHostKeyChecking: "yes",
    UpdateHostKeys: "no",
    ForwardAgent: "no",
    ClearAllForwardings: "yes",
    RemoteCommand: "none",
    LogLevel: "ERROR",
    ConnectTimeout: 10,
    ServerAliveInterval: 10,
    ServerAliveCountMax: 3,
    ControlMaster: "auto",
    ControlPersist: 300,
    ControlPath: controlPath(host),
    User: host.user,
    Port: host.port,
    IdentityFile: host.identity && quoted(host.identity),
    IdentitiesOnly: host.identity && "yes",
    UserKnownHostsFile: host.knownHosts && quoted(host.knownHosts),
  };
  const flags = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : ["-o", `${name}=${value}`],
  );
  return ["ssh", "-T", ...flags, "--", host.address, REMOTE_COMMAND];
}
