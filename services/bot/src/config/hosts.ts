import { resolve } from "node:path";
import type { Host } from "../model/exec.ts";
import { didYouMean, type Report } from "./problems.ts";
import type { File } from "./schema.ts";
import { expand, type Scope } from "./scope.ts";

// Neither can start with "-", which ssh would read as an option.
export const ADDRESS = /^[\w:][\w.:%-]*$/;
export const USER = /^\w[\w.@-]*$/;

export function inHome(path: string, home: string | undefined): string {
  return path.replace(/^~(?=\/|$)/, () => home ?? "~");
}

export function compileHosts(file: File, dir: string, constants: Scope, report: Report): Map<string, Host> {
  const hosts = new Map<string, Host>();
  for (const [name, entry] of Object.entries(file.hosts)) {
    const read = (key: "address" | "user" | "identity" | "known_hosts"): string | undefined =>
      entry[key] && expand(entry[key], constants, report, name, key);
    const path = (key: "identity" | "known_hosts"): string | undefined =>
      entry[key] && resolve(dir, inHome(read(key) ?? "", constants.env.HOME));
    const [address = "", user] = [read("address"), read("user")];
    if (!ADDRESS.test(address))
      report.error(`${name}.address must be a host name or an IP address; user has its own key`, name, "address");
    if (user !== undefined && !USER.test(user)) report.error(`${name}.user must be a login name`, name, "user");
    hosts.set(name, {
      name,
      address,
      user,
      port: entry.port,
      identity: path("identity"),
      knownHosts: path("known_hosts"),
    });
  }
  return hosts;
}

export function findHosts(
  names: string | string[] | undefined,
  hosts: ReadonlyMap<string, Host>,
  report: Report,
): Host[] {
  if (names?.length === 0) report.error("host is empty. Name a host, or remove the key to run here", "host");
  return [...new Set([names ?? []].flat())].flatMap((name) => {
    const host = hosts.get(name);
    const fix = didYouMean(name, [...hosts.keys()]) || `. Run: telerun host add ${name} user@address`;
    if (!host) report.error(`there is no [hosts.${name}]${fix}`, "host");
    return host ?? [];
  });
}
