// Real programs that ask questions, and files that a command leaves: here, and behind a key that has `restrict`.
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { must, startBuiltBot } from "../support/built.ts";
import { described, png } from "../support/media.ts";
import { command, rig, scratch, stage, until } from "../support/rig.ts";
import { atTerminal, QUICK } from "../support/terminal.ts";
import { ordinaryUser, processesIn, UID, USER } from "./account.ts";
import { startDropbear, startSshd } from "./sshd.ts";
import { ON_PI, withHost } from "./with-host.ts";

const PASSWORD = "open sesame";
/** From `openssl passwd -6 -salt telerun`. */
const HASH = "$6$telerun$jbkWCSa4vwGJwPS3bv9Wm35vKqgf4lR.3vcmf8WBEFL9q5hgxAdEUCzq8.kCVSDDYrLMrDxMPkcwUxMO2LClK/";

/** Mounts that make sudo ask the ordinary user for a password, and run the command on a terminal of its own. */
function sudoWithPassword() {
  const dir = scratch();
  writeFileSync(join(dir, "shadow"), `root:*:19000::::::\n${USER}:${HASH}:19000::::::\n`);
  writeFileSync(join(dir, "sudoers"), `Defaults !fqdn, !syslog, !lecture, use_pty\n${USER} ALL=(ALL) ALL\n`);
  return ["shadow", "sudoers"].map((name) => [join(dir, name), `/etc/${name}`]);
}

/** An apt whose whole world is a folder, with a package that needs another. Gives its config file. */
async function privateApt() {
  const dir = scratch();
  chmodSync(dir, 0o755);
  for (const folder of [
    "etc/apt/preferences.d",
    "etc/apt/apt.conf.d",
    "var/lib/dpkg",
    "var/lib/apt/lists",
    "var/cache/apt/archives/partial",
  ])
    mkdirSync(join(dir, folder), { recursive: true });
  const entry = (name, more = "") =>
    `Package: ${name}\nVersion: 1\nArchitecture: all\nFilename: ${name}.deb\nSize: 1\n${more}\n`;
  const files = {
    Packages: entry("tool", "Depends: part\n") + entry("part"),
    "var/lib/dpkg/status": "",
    "etc/apt/sources.list": `deb [trusted=yes] file:${dir} ./\n`,
    "apt.conf": `Dir "${dir}";\nDir::State::status "${dir}/var/lib/dpkg/status";\nDir::Bin::dpkg "/bin/true";\n`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  await must(["env", `APT_CONFIG=${dir}/apt.conf`, "apt-get", "update"]);
  return join(dir, "apt.conf");
}

async function here(mounts, commands) {
  const { prefix, home } = ordinaryUser(mounts);
  const asUser = [...prefix, "setpriv", `--reuid=${UID}`, `--regid=${UID}`, "--clear-groups", "bash", "-c"];
  const toml = commands.map(([name, script]) =>
    command(name, [...asUser, script.replaceAll("$", "$$$$")], `terminal = true\ncwd = "${home}"`),
  );
  return { bot: await rig(toml.join(""), { timing: QUICK, start: false }), work: home };
}

const behind =
  (start, more = []) =>
  (mounts, commands) => {
    const toml = commands.map(([name, script]) => command(name, `#!/bin/bash\n${script}`, `terminal = true\n${ON_PI}`));
    return withHost(start, [...mounts, ...more], toml.join(""), ["pi"], QUICK);
  };
const BUSYBOX = [["/usr/bin/busybox", "/bin/sh"]];

test.each([
  ["on this machine", here],
  ["behind OpenSSH", behind(startSshd)],
  ["behind Dropbear and BusyBox", behind(startDropbear, BUSYBOX)],
])("%s, sudo, apt-get, ssh-keygen and read are answered from the chat", async (_, setUp) => {
  const { bot, work } = await setUp(sudoWithPassword(), [
    ["install", `sudo -k env APT_CONFIG=${await privateApt()} apt-get install tool`],
    ["inner", `sudo -k bash -c 'read -p "Name? " a; read -sp "Word? " b; echo; echo "$a $b"; sleep 100'`],
    ["keygen", "ssh-keygen -t ed25519"],
  ]);
  const { answer, shows, key, result } = atTerminal(bot);
  await bot.start();

  bot.world.say("/install");
  await answer(/password for .*I delete it/s, PASSWORD);
  await key("n", await shows(/continue\? \[Y\/n\]/));
  expect(await result()).toMatch(/continue\? \[Y\/n\] n\nAbort\.\nFailed: exit 1/);

  bot.world.say("/inner");
  await answer(/password for .*\/inner/s, PASSWORD);
  await answer(/Name\?/, "Ada");
  await answer(/Word\?/, "inner secret");
  await key("Cancel", await shows(/\nAda •••/));
  expect(await result()).toMatch(/Failed: cancelled, after/);
  await until(() => processesIn(work).length === 0);

  bot.world.say("/keygen");
  await answer(/Enter file/, "key");
  await answer(/Enter passphrase/, "long phrase");
  await answer(/same passphrase again/, "long phrase");
  expect(await result()).toMatch(/saved in key\n/);
  expect(await must(["ssh-keygen", "-y", "-P", "long phrase", "-f", join(work, "key")])).toMatch(/^ssh-ed25519/);
  const said = bot.world.messages().filter(({ from }) => !from.is_bot);
  expect(said.map(({ text }) => text)).toEqual(["/install", "/inner", "Ada", "/keygen", "key"]);
  expect(JSON.stringify([bot.calls, bot.logs])).not.toMatch(/sesame|inner secret|long phrase/);
});

test("a host without the script program says what to install", async () => {
  const { bot } = await behind(startSshd)([["/dev/null", "/usr/bin/script"]], [["ask", "read"]]);
  await bot.start();
  expect(await bot.ask("/ask")).toMatch(/^A terminal needs the script program of util-linux/);
});

test("after a kill -9 of the bot, a command that waits on its terminal ends, and a late secret is deleted", async () => {
  const s = await stage(command("ask", "#!/bin/bash\nwhile :; do read -sp 'Word: '; done", "terminal = true"));
  const first = await startBuiltBot(s.env);
  s.world.say("/ask");
  const post = await atTerminal(s).shows(/the secret/);
  first.child.kill("SIGKILL");
  await until(() => processesIn(s.dir).length === 0);
  s.world.say("swordfish", { replyTo: structuredClone(post) });
  await startBuiltBot(s.env);
  await until(() => !s.world.messages().some(({ text }) => text === "swordfish"));
});

describe.each([
  ["OpenSSH", startSshd, []],
  ["Dropbear and BusyBox", startDropbear, BUSYBOX],
])("$TELERUN_OUT behind %s", (_, start, mounts) => {
  test("arrives whole, by the same rules, and is removed, after a cancel too", async () => {
    const odd =
      "ln -s /etc/passwd link; mkdir dir; mkfifo fifo; (umask 777; echo x > shut); echo x > .z; dd of=huge bs=1 count=0 seek=3000000000 2>&-";
    const { bot, work } = await withHost(
      start,
      mounts,
      command(
        "out",
        `cp a.png b.png big $TELERUN_OUT; cd $TELERUN_OUT; echo x > '-o d\nd'; ${odd}; pwd; exit 2`,
        ON_PI,
      ) +
        command("many", "for n in $(seq 10 39); do echo $n > $TELERUN_OUT/$n; done", 'host = ["pi", "nas"]') +
        command("slow", "echo $TELERUN_OUT | tee $TELERUN_OUT/a; sleep 100", ON_PI),
      ["pi", "nas"],
      QUICK,
    );
    const big = Buffer.from(Array.from({ length: 300_000 }, (_, at) => at % 251));
    for (const [name, bytes] of [
      ["a.png", png(1)],
      ["b.png", png(2)],
      ["big", big],
    ])
      writeFileSync(join(work, name), bytes);
    await bot.start();
    await bot.ask("/out");
    const [text, ...files] = described(bot.world.replies());
    expect(text).toMatch(
      /^\/tmp\/\S+\nhuge \(2.8 GB\) was not sent.*\nshut was not sent: the user on pi may not read it.\n.*: dir, fifo, link\nFailed: exit 2/,
    );
    expect(files).toEqual(["document o_d_d", "document z", "album photo a.png", "album photo b.png", "document big"]);
    expect(bot.world.files.get(bot.last().document.file_id).equals(readFileSync(join(work, "big")))).toBe(true);
    expect(existsSync(text.split("\n")[0])).toBe(false);

    await bot.ask("/many");
    const [said, ...many] = described(bot.world.replies().slice(6));
    expect([said, many.length, many[0], many[49]]).toEqual([
      expect.stringMatching(/10 more were not sent/),
      50,
      "document pi-10",
      "document nas-29",
    ]);

    bot.world.say("/slow");
    const post = await atTerminal(bot).shows(/^\/tmp.*\n\/slow/);
    await bot.press("Cancel", { message: post });
    expect(bot.last().text).toMatch(/Failed: cancelled/);
    await until(() => !existsSync(bot.last().text.split("\n")[0]));
  });
});
