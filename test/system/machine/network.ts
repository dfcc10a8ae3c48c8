// A network namespace with no route out. Its own DNS knows only the package mirrors, which are relayed and metered.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";

/** The machine's own address. The mirrors get the ones after it. */
export const ADDRESS = "198.18.0.1";

export async function createNetwork(dir, mirrors) {
  const hosts = [...new Set(mirrors.map(({ hostname }) => hostname))];
  const addressOf = (host) => `198.18.0.${hosts.indexOf(host) + 2}`;
  const setUp = [
    "ip link set lo up",
    // A LAN with nobody else on it.
    "ip link add lan type veth peer name lan-end && ip link set lan up && ip link set lan-end up",
    ...[ADDRESS, ...hosts.map(addressOf)].map((address) => `ip address add ${address}/24 dev lan`),
    "ip route add 255.255.255.255 dev lan",
    "echo up",
    `exec setpriv --pdeathsig KILL dnsmasq --keep-in-foreground --conf-file=/dev/null --pid-file= --user=root --group=root --no-resolv --no-hosts --local=/#/ \
      --listen-address=${ADDRESS} --bind-interfaces --log-queries --log-facility=${dir}/dns.log \
      ${hosts.map((host) => `--host-record=${host},${addressOf(host)}`).join(" ")}`,
  ];
  const dns = spawn("unshare", ["--net", "sh", "-ec", setUp.join("\n")], { stdio: ["ignore", "pipe", "inherit"] });
  await once(dns.stdout, "data");
  writeFileSync(join(dir, "resolv.conf"), `nameserver ${ADDRESS}\n`);
  const enter = ["--net", "--target", String(dns.pid)];
  const servers = [];
  let downloaded = 0;

  /** A socket keeps its namespace when it is handed over, so this process can serve on one that a child opened there. */
  async function relay(address, port, host, count = (_bytes) => {}) {
    const open = `const s = net.createServer().listen(${port}, "${address}", () => process.send("", s, () => process.exit()))`;
    const child = spawn("nsenter", [...enter, process.execPath, "-e", open], { stdio: [0, 1, 2, "ipc"] });
    const [, server] = await once(child, "message");
    servers.push(server);
    server.on("connection", (near) => {
      const far = connect(Number(port), host).on("data", (chunk) => count(chunk.length));
      for (const [from, to] of [
        [near, far],
        [far, near],
      ])
        from.on("error", () => to.destroy()).pipe(to);
    });
  }

  for (const { hostname, port, protocol } of mirrors) {
    await relay(addressOf(hostname), port || (protocol === "https:" ? 443 : 80), hostname, (bytes) => {
      downloaded += bytes;
    });
  }

  return {
    enter,
    /** Bytes from the mirrors so far. */
    downloaded: () => downloaded,
    /** Every name that was looked up. */
    lookups: () =>
      [...readFileSync(join(dir, "dns.log"), "utf8").matchAll(/query\[\w+\] (\S+)/g)].map(([, name]) => name),
    /** Makes a loopback server of the test reachable from the machine and its containers. */
    async expose(url) {
      const { port } = new URL(url);
      await relay(ADDRESS, port, "127.0.0.1");
      return `http://${ADDRESS}:${port}`;
    },
    stop() {
      for (const server of servers) server.close();
      dns.kill();
    },
  };
}
export const npmRegistry = () => new URL(execFileSync("npm", ["config", "get", "registry"], { encoding: "utf8" }));
