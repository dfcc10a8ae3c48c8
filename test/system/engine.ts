// A Docker engine of the tests' own, in a network namespace of its own, so that it touches no rule or address of this
// machine. It has no way out, so podman builds the images.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { launch, must, ROOT } from "../support/built.ts";
import { scratch, until } from "../support/rig.ts";

// Debian's docker client goes with Debian's engine.
const PATH = `/usr/sbin:/usr/bin:/sbin:/bin:${process.env.PATH}`;

export function createEngine() {
  const dir = mkdtempSync("/var/tmp/telerun-engine-");
  const env = { PATH, DOCKER_HOST: `unix://${dir}/docker.sock`, COMPOSE_HTTP_TIMEOUT: "200" };
  writeFileSync(join(dir, "daemon.json"), JSON.stringify({ "deprecated-key-path": join(dir, "key.json") }));
  const flags = `--config-file ${dir}/daemon.json --data-root ${dir}/data --exec-root ${dir}/run --pidfile ${dir}/pid -H ${env.DOCKER_HOST}`;
  const daemon = spawn(
    "unshare",
    ["--net", "--mount", "sh", "-c", `ip link set lo up && exec dockerd ${flags} 2>${dir}/log`],
    { env, stdio: "ignore" },
  );
  const inside = ["nsenter", "--net", "--target", String(daemon.pid)];
  const docker = (...args) => must(["docker", ...args], env);

  return {
    env,
    inside,
    docker,

    /** Builds both Dockerfiles and loads them as telerun-bot:ARCH and telerun-stats:ARCH. */
    async build(arch) {
      const base = `localhost/telerun-test-node:${arch}`;
      for (const needed of new Set(["amd64", arch])) {
        await must(
          ["bash", join(ROOT, "test/system/base-image.sh"), needed, `localhost/telerun-test-node:${needed}`],
          process.env,
        );
      }
      await until(() => spawnSync("docker", ["info"], { env }).status === 0, "dockerd did not start");
      for (const service of ["bot", "stats"]) {
        const tag = `localhost/telerun-test-${service}:${arch}`;
        const options = `--pull=never --network=host --format docker --layers --platform linux/${arch} -f Dockerfile.${service} -t ${tag}`;
        // The stand-in is no multi-platform image, and Debian's podman sets no BUILDPLATFORM, so both are spelt out.
        const args = [
          `NODE_IMAGE=${base}`,
          "BUILD_IMAGE=localhost/telerun-test-node:amd64",
          "BUILDPLATFORM=linux/amd64",
        ];
        const images = args.flatMap((arg) => ["--build-arg", arg]);
        await must(["podman", "--runtime", "runc", "build", ...options.split(" "), ...images, "."], process.env, {
          cwd: ROOT,
        });
        await must(["bash", "-o", "pipefail", "-c", `podman save ${tag} | docker load`], { ...process.env, ...env });
        await docker("tag", tag, `telerun-${service}:${arch}`);
      }
    },

    /** Makes a loopback server of the test reachable from containers, by way of a Unix socket. */
    async expose(url) {
      const socket = join(scratch(), "relay");
      const { port } = new URL(url);
      const splice =
        "(a, b) => { for (const [x, y] of [[a, b], [b, a]]) x.on('error', () => {}).on('close', () => y.destroy()).pipe(y) }";
      const outer = createServer((near) => {
        const far = connect(Number(port), "127.0.0.1");
        for (const [from, to] of [
          [near, far],
          [far, near],
        ])
          from
            .on("error", () => {})
            .on("close", () => to.destroy())
            .pipe(to);
      }).listen(socket);
      onTestFinished(() => void outer.close());
      const script = `net.createServer((near) => (${splice})(near, net.connect("${socket}"))).listen(${port}, () => console.log("up"))`;
      await launch([...inside, process.execPath, "-e", script]).match(/up/);
      return `http://host.docker.internal:${port}`;
    },

    async stop() {
      if (daemon.kill()) await once(daemon, "exit");
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
