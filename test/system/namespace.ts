// Hosts of the tests' own: network namespaces with no way out, each with its own name service.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { launch, must } from "../support/built.ts";
import { scratch, until } from "../support/rig.ts";

const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

/** `hosts` is its /etc/hosts. Its name server is on its own loopback. */
export async function createHost(hosts = "") {
  const dir = scratch();
  writeFileSync(join(dir, "hosts"), `127.0.0.1 localhost\n${hosts}\n`);
  writeFileSync(join(dir, "resolv.conf"), "nameserver 127.0.0.1\n");
  const mounts = ["hosts", "resolv.conf"].map((file) => `mount --bind ${dir}/${file} /etc/${file}`).join("; ");
  const holder = launch(
    ["unshare", "--net", "--mount", "sh", "-ec", `${mounts}; ip link set lo up; echo up; exec cat`],
    env,
  );
  await holder.match(/^up/);
  const { pid } = holder.child;
  const inside = ["nsenter", "--net", "--mount", "--target", String(pid)];

  /** A socket that is opened in there, and used out here. */
  async function socketFrom(script) {
    const send = `const socket = ${script}.on("listening", () => process.send("", socket))`;
    const run = launch([...inside, process.execPath, "-e", send], env, { stdio: ["pipe", "pipe", "pipe", "ipc"] });
    const [, socket] = await once(run.child, "message");
    await run.stop();
    onTestFinished(() => void socket.close());
    return socket;
  }

  return {
    pid,
    inside,
    sh: (script) => must([...inside, "sh", "-ec", script], env),
    /** Makes a server on this machine's loopback answer on the same port in there, and gives that port. */
    async serve(url) {
      const port = Number(new URL(url).port);
      (await socketFrom(`net.createServer().listen(${port}, "0.0.0.0")`)).on("connection", (near) => {
        const far = connect(port, "127.0.0.1").on("error", () => near.destroy());
        near
          .on("error", () => far.destroy())
          .pipe(far)
          .pipe(near);
      });
      return port;
    },
    /** Starts a name server that knows no name, and gives the growing list of those asked for. */
    async watchNames() {
      const names = [];
      const server = await socketFrom('dgram.createSocket("udp4").bind(53, "127.0.0.1")');
      server.on("message", (question, { port, address }) => {
        names.push(question.toString("latin1", 13, question.indexOf(0, 12)).replace(/[\0-\x1f]/g, "."));
        question.writeUInt16BE(0x8183, 2);
        server.send(question, port, address);
      });
      return names;
    },
  };
}

/** Joins two hosts, as 192.0.2.1 and 192.0.2.2, by a wire that delays each packet. It needs no netem in the kernel. */
export async function slowLink(near, far, delayMs) {
  const hub = join(scratch(), "hub");
  launch([...near.inside, "vde_switch", "--hub", "--tap", "near", "--sock", hub], env);
  const exists = (test) => until(async () => (await near.sh(`if ${test}; then echo yes; fi`)) !== "", test);
  await exists(`test -e ${hub}/ctl && ip link show near`);
  launch([...near.inside, "wirefilter", "-v", `${hub}:tap://far`, "-d", String(delayMs)], env);
  await exists("ip link show far");
  await near.sh(`ip link set far netns ${far.pid}; ip address add 192.0.2.1/24 dev near; ip link set near up`);
  await far.sh("ip address add 192.0.2.2/24 dev far; ip link set far up");
}
