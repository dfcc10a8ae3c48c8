import { spawnSync } from "node:child_process";
import { appendFileSync, chmodSync, chownSync, cpSync, mkdirSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { finished, launch, must, ROOT } from "../support/built.ts";
import { command, stage, until } from "../support/rig.ts";
import { createEngine } from "./engine.ts";
import { startSshd } from "./sshd.ts";

const ARCHES = (process.env.TELERUN_TEST_ARCHES ?? "amd64 arm64").split(" ");
const SLOW = { timeout: 90_000, interval: 500 };

let engine: ReturnType<typeof createEngine>;
beforeAll(() => {
  engine = createEngine();
});
afterAll(() => engine.stop());

/** The real docker-compose.yml in a folder of root's, as after `sudo git clone`. */
async function project(arch, settings) {
  const s = await stage("");
  const cwd = join(s.dir, "telerun");
  mkdirSync(join(cwd, "config"), { recursive: true });
  for (const file of ["docker-compose.yml", "Dockerfile.bot", "Dockerfile.stats"])
    cpSync(join(ROOT, file), join(cwd, file));
  const variables = {
    TELERUN_VERSION: arch,
    TELEGRAM_BOT_TOKEN: s.wire.token,
    TELEGRAM_API_ROOT: await engine.expose(s.apiRoot),
    ...settings,
  };
  writeFileSync(
    join(cwd, ".env"),
    Object.entries(variables)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(""),
  );
  onTestFinished(() => void spawnSync("docker-compose", ["down", "-v", "-t", "1"], { env: engine.env, cwd }));
  const compose = (...args) => must(["docker-compose", ...args], engine.env, { cwd });
  return {
    ...s,
    cwd,
    compose,
    run: (args, input) =>
      finished(launch(["docker-compose", "run", "--rm", "-T", "bot", ...args], engine.env, { cwd }), input),
    inspect: async (service) => JSON.parse(await engine.docker("inspect", `telerun_${service}_1`))[0],
    curl: (path, ...flags) =>
      must([...engine.inside, "curl", "-sS", ...flags, `http://127.0.0.1:8080${path}`]).then(
        JSON.parse,
        () => undefined,
      ),
    async logged(service, pattern) {
      await expect.poll(() => compose("logs", service), SLOW).toMatch(pattern);
      return pattern.exec(await compose("logs", service))[1];
    },
    async ask(text) {
      const before = s.texts().length;
      s.world.say(text);
      await expect.poll(() => s.texts().length > before && !/is running/.test(s.texts().at(-1)), SLOW).toBe(true);
      return s.texts().at(-1);
    },
  };
}

describe.each(ARCHES)("%s", { timeout: 300_000 }, (arch) => {
  test("both images build, with at most 15 MB of our own files", { timeout: 1_200_000 }, async () => {
    await engine.build(arch);
    for (const service of ["bot", "stats"]) {
      const facts = await engine.docker(
        "run",
        "--rm",
        "--entrypoint",
        "sh",
        `telerun-${service}:${arch}`,
        "-c",
        "id -u; node -p process.arch; ls /app/dist/prebuilds; du -sb /app",
      );
      const [uid, cpu, binary, size] = facts.split(/\s+/);
      expect([uid, cpu, binary]).toEqual(
        arch === "arm64" ? ["1000", "arm64", "linux-arm64.node"] : ["1000", "x64", "linux-x64.node"],
      );
      expect(Number(size)).toBeLessThan(15e6);
    }
  });

  test("with only a token it pairs, runs the examples, serves stats, and keeps its history when recreated", async () => {
    const p = await project(arch);
    await p.compose("up", "-d");
    const code = await p.logged("bot", /t\.me\/SandboxBot\?start=([\w-]+)/);
    expect(await p.ask("/uptime")).toContain("not allowed");
    expect(await p.ask(`/start ${code}`)).toContain("You are now the owner");
    expect(await p.ask("/hello Ada Lovelace")).toBe("Hello Ada Lovelace");
    for (const text of ["/uptime", "/disk", "/memory", "/temperature"]) await p.ask(text);
    await expect
      .poll(() => p.curl("/api/v1/stats"), SLOW)
      .toMatchObject({ total: 7, by_status: { run: 6, invalid: 1 } });
    const { items } = await p.curl("/api/v1/history");

    const healthCheck = async (service) => {
      const [kind, ...argv] = (await p.inspect(service)).Config.Healthcheck.Test;
      return engine.docker("exec", `telerun_${service}_1`, ...(kind === "CMD" ? argv : ["sh", "-c", ...argv]));
    };
    expect([await healthCheck("bot"), await healthCheck("stats")]).toEqual([
      expect.stringMatching(/^ok/),
      expect.stringMatching(/ 200 /),
    ]);
    expect((await p.inspect("stats")).Mounts.map(({ Destination }) => Destination)).toEqual(["/data"]);
    expect((await p.inspect("bot")).HostConfig).toMatchObject({
      ReadonlyRootfs: true,
      CapDrop: ["ALL"],
      SecurityOpt: ["no-new-privileges:true"],
    });

    await p.compose("kill", "bot");
    expect((await p.curl("/api/v1/history")).items).toEqual(items);
    await p.compose("up", "-d", "--force-recreate");
    await p.logged("bot", /connected to Telegram/);
    expect(await p.ask("/hello Grace Hopper")).toBe("Hello Grace Hopper");
    await p.compose("stop", "bot");
    expect((await p.inspect("bot")).State.ExitCode).toBe(0);
    await expect.poll(async () => (await p.curl("/api/v1/history"))?.items.slice(1), SLOW).toEqual(items);
    expect((await p.curl("/healthz")).status).toBe("stopped");
  });
});

describe("set-up", { timeout: 300_000 }, () => {
  const [arch] = ARCHES;

  test("with no token, and stats opened with none, each log says what to do and nothing loops", async () => {
    const p = await project(arch, { TELEGRAM_BOT_TOKEN: "", STATS_BIND: "0.0.0.0" });
    await p.compose("up", "-d");
    await p.logged("bot", /There is no bot token.*\.env/);
    await p.logged("stats", /Set STATS_TOKEN/);
    for (const service of ["bot", "stats"])
      expect(await p.inspect(service)).toMatchObject({ RestartCount: 0, State: { Running: true } });
  });

  test("a config of another uid works if it is readable, and else gets the fix", async () => {
    const p = await project(arch);
    const file = join(p.cwd, "config/config.toml");
    expect((await p.run(["init"])).stderr).toMatch(/belongs to uid 0.*sudo chown -R 1000:1000 config/);
    writeFileSync(file, command("ping", "echo pong"));
    chownSync(file, 1234, 1234);
    expect((await p.run(["try", "/ping"])).stdout).toBe("pong\n");
    chmodSync(file, 0o600);
    expect((await p.run(["check"])).stderr).toMatch(/config.toml belongs to uid 1234.*sudo chown -R 1000:1000 config/);
  });

  test("a command reaches the host by name, and a backup can be taken and restored", async () => {
    const sshd = await startSshd({ prefix: engine.inside, address: "0.0.0.0" });
    const p = await project(arch, { TELEGRAM_OWNER_ID: 1001, STATS_BIND: "0.0.0.0", STATS_TOKEN: "open-sesame" });
    chownSync(join(p.cwd, "config"), 1000, 1000);
    const { stdout } = await p.run(
      ["host", "add", "pi", `${userInfo().username}@host.docker.internal:${sshd.port}`],
      "y\n",
    );
    sshd.authorize(/^restrict .*$/m.exec(stdout)[0]);
    appendFileSync(join(p.cwd, "config/config.toml"), command("there", `ls ${sshd.hostKey}`, 'host = "pi"'));
    await p.compose("up", "-d");
    await until(() => p.world.updates.isPolled);
    expect(await p.ask("/there")).toBe(sshd.hostKey);
    await expect.poll(() => p.curl("/api/v1/stats", "-u", ":open-sesame"), SLOW).toMatchObject({ total: 1 });
    expect((await p.curl("/api/v1/stats")).error.code).toBe("unauthorized");
    // The commands in docs/install.md.
    const shell = (script) => must(["sh", "-c", script], engine.env, { cwd: p.cwd });
    await shell("docker-compose exec -T bot telerun backup - > backup.db");
    await p.ask("/there");
    await p.compose("stop");
    await shell(
      `docker-compose run --rm -T --entrypoint sh bot -c 'umask 077; rm -f /data/telerun.db*; cat > /data/telerun.db' < backup.db`,
    );
    await p.compose("up", "-d");
    await until(() => p.world.updates.isPolled);
    await expect.poll(() => p.curl("/api/v1/stats", "-u", ":open-sesame"), SLOW).toMatchObject({ total: 1 });
  });
});
