import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { must, telerun } from "../support/built.ts";
import { hostileText } from "../support/hostile.ts";
import { command, freePort, isAlive, rig, until, waitFor } from "../support/rig.ts";
import { startSshd } from "./sshd.ts";

const ON_PI = 'host = "pi"';
const add = (bot, name, port, answer = "yes\n") =>
  telerun(["host", "add", name, `${userInfo().username}@127.0.0.1:${port}`], bot.env, answer);

/** Sets the hosts up as a user would. `toml` gets the sshd's folder. */
async function withHosts(toml, { names = ["pi"], loginShell, authorized = true } = {}) {
  const sshd = await startSshd();
  const bot = await rig(toml(sshd.dir), { start: false });
  for (const name of names) {
    const line = /^restrict ssh-ed25519 .*$/m.exec((await add(bot, name, sshd.port)).stdout)[0];
    // sshd gives a login shell the command line in just this way.
    if (authorized)
      sshd.authorize(loginShell ? `command="exec ${loginShell} -c \\"$SSH_ORIGINAL_COMMAND\\"",${line}` : line);
  }
  await bot.start();
  return { bot, sshd };
}

test.each(["dash", "bash", "fish", "tcsh"])(
  "values, env, cwd and stdin arrive unchanged under %s, over one connection",
  async (loginShell) => {
    const toml = (dir) => {
      const more = `${ON_PI}\nregex = '<(?P<text>.*)>'\ncwd = "${dir}/it's $$ here"\nenv = { E = "$1" }\nstdin = "$1"`;
      return (
        command("s", `{ printf '[%s]' $1 "$text" "$E"; cat; } > got`, more) +
        command("a", ["printf", "[%s]", "$1"], `${ON_PI}\nregex = '(.*)'`)
      );
    };
    const { bot, sshd } = await withHosts(toml, { loginShell });
    const folder = join(sshd.dir, "it's $ here");
    await must(["mkdir", folder]);
    expect(await bot.ask("/a 1 (2) it's $HOME *  ; $(id) !x")).toBe("[1 (2) it's $HOME *  ; $(id) !x]");
    const arrives = async (text) => {
      expect(await bot.ask(`/s <${text}>`)).toBe("Done, no output.");
      expect(readFileSync(join(folder, "got"), "utf8")).toBe(`[${text}]`.repeat(3) + text);
    };
    await fc.assert(fc.property(hostileText, arrives), { seed: 1, numRuns: 15, examples: [["ж\\c%b\n\n"]] });
    expect(existsSync(join(folder, "x"))).toBe(false);
    expect(sshd.run.stderr.match(/Accepted publickey/g)).toHaveLength(1);
  },
);

test("a remote command's streams and exit code are its own, and it ends with its shell", async () => {
  const toml = (dir) =>
    command("fail", "echo out; echo err >&2; read x; exit 255", ON_PI) +
    command("bg", `(${waitFor("go")}; echo late; touch survived) & echo started`, `${ON_PI}\ncwd = "${dir}"`);
  const { bot, sshd } = await withHosts(toml);
  expect(await bot.ask("/fail")).toMatch(/^out\nerr\nFailed: exit 255/);
  expect(await bot.ask("/bg")).toBe("started");
  writeFileSync(join(sshd.dir, "go"), "");
  await until(() => existsSync(join(sshd.dir, "survived")));
});

test("a timeout ends the remote processes, even those that ignore TERM", async () => {
  const { bot } = await withHosts(() =>
    command("x", "trap '' TERM; sleep 60 & echo $$ $!; wait", `${ON_PI}\ntimeout = 3`),
  );
  const [pids, footer] = (await bot.ask("/x")).split("\n");
  expect([pids, footer]).toEqual([expect.stringMatching(/^\d+ \d+$/), expect.stringMatching(/^Failed: timed out/)]);
  await until(() => !pids.split(" ").some(isAlive));
});

test("a list of hosts runs side by side and answers once, with a result for each", async () => {
  const dead = `[hosts.dead]\naddress = "127.0.0.1"\nport = ${await freePort()}\n`;
  const meet = "touch at$$; until [ $(ls at* | wc -l) = 2 ]; do sleep 0.02; done; echo met";
  const { bot } = await withHosts((dir) => dead + command("x", meet, `host = ["a", "dead", "b"]\ncwd = "${dir}"`), {
    names: ["a", "b"],
  });
  await bot.ask("/x");
  expect(bot.texts()).toEqual([
    expect.stringMatching(
      /^── a: ok\nmet\n\n── dead: failed, cannot reach dead: .*refused\n\n── b: ok\nmet\nFailed: 1 of 3 hosts/,
    ),
  ]);
});

test("a refused key, an unknown host key and a changed one are each explained", async () => {
  const { bot, sshd } = await withHosts(() => command("x", "true", ON_PI), { authorized: false });
  const knownHosts = join(bot.dir, "ssh/known_hosts");
  expect(await bot.ask("/x")).toContain("it refused the key");
  writeFileSync(knownHosts, "");
  expect(await bot.ask("/x")).toContain("its host key is not known");
  writeFileSync(knownHosts, `[127.0.0.1]:${sshd.port} ${readFileSync(join(bot.dir, "ssh/pi.key.pub"))}`);
  expect(await bot.ask("/x")).toContain("its host key has changed");
});

test("host add shows the host's real fingerprint, and trusts nothing without a yes", async () => {
  const sshd = await startSshd();
  const bot = await rig("", { start: false });
  const { code, stdout } = await add(bot, "pi", sshd.port, "");
  expect(stdout).toContain((await must(["ssh-keygen", "-lf", `${sshd.hostKey}.pub`])).split(" ")[1]);
  expect([code, readFileSync(join(bot.dir, "ssh/known_hosts"), "utf8"), readFileSync(bot.configPath, "utf8")]).toEqual([
    1,
    "",
    "",
  ]);
});
