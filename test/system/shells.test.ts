import { chownSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { launch, ROOT } from "../support/built.ts";
import { command, isAlive, scratch, stage, until } from "../support/rig.ts";
import { arrivesEach, arrivesWhole, CHECKLIST, LIST_POSITIONS, POSITIONS, scriptRunner } from "../support/scripts.ts";
import { ordinaryUser, processesIn, UID } from "./account.ts";

describe.each(["dash", "busybox sh"])("shell = %j", (shell) => {
  test.each(POSITIONS)("any text arrives whole: %j", async (script) => {
    const run = await scriptRunner(script, { more: `shell = "${shell}"` });
    await arrivesWhole(run, { end: /^cat <<-?EOF/.test(script) ? "\n" : "", numRuns: 10 });
  });

  test.each(LIST_POSITIONS)("a bare checklist is one argument each: %j", async (script) => {
    await arrivesEach(await scriptRunner(script, { more: `shell = "${shell}"`, takes: CHECKLIST }));
  });
});

test.each(["#!/usr/bin/perl -w\nprint qq([$ARGV[0]])", "#!/usr/bin/env fish\nprintf '[%s]' $argv[1]"])(
  "%j gets any text whole",
  async (script) => {
    await arrivesWhole(await scriptRunner(script, { more: `env = { HOME = "${scratch()}" }` }), { numRuns: 10 });
  },
);

/** The built bot, run by an ordinary user. The build is mounted where that user can reach it. */
async function asUser(toml, mounts = []) {
  const s = await stage(toml);
  const [app, node] = [join(s.dir, "app"), join(s.dir, "node")];
  mkdirSync(app);
  writeFileSync(node, "");
  chownSync(s.dir, UID, UID);
  const { prefix } = ordinaryUser([[ROOT, app], [process.execPath, node], ...mounts]);
  const user = ["setpriv", `--reuid=${UID}`, `--regid=${UID}`, "--clear-groups"];
  const bot = launch([...prefix, ...user, node, join(app, "dist/telerun.js"), "bot"], {
    ...s.env,
    PATH: "/usr/bin:/bin:/usr/sbin",
  });
  await bot.match(/connected to Telegram/);
  s.ask = async (text) => {
    const before = s.texts().length;
    s.world.say(text);
    await until(() => s.texts().length > before && !/ is (running|waiting)/.test(s.texts().at(-1)));
    return s.texts().at(-1);
  };
  return s;
}

test.each(["/usr/bin/dash", "/usr/bin/bash", "/usr/bin/busybox"])(
  "with %s as /bin/sh, an ordinary user's command has real pipes, a terminal type and a runtime folder",
  async (shell) => {
    const script = "cat /dev/stdin; tput cols; echo $XDG_RUNTIME_DIR > /dev/stderr; exit 3";
    const s = await asUser(command("x", script, 'stdin = "in "'), [[shell, "/bin/sh"]]);
    expect(await s.ask("/x")).toMatch(new RegExp(`^in 80\n/run/user/${UID}\nFailed: exit 3`));
  },
);

test("where no pipe can be made, commands run on sockets", async () => {
  const toml = command("x", ["bash", "-c", "cat; [ -S /dev/stdout ] && echo socket >&2"], 'stdin = "in"');
  const s = await asUser(toml, [["/usr/bin/false", "/bin/sh"]]);
  expect(await s.ask("/x")).toBe("in\nsocket");
});

test.each([
  ["sudo sleep 100"],
  [["sudo", "sleep", "100"]],
  ["sudo env --ignore-signal=TERM sleep 100; echo after"],
  [["sudo", "env", "--ignore-signal=TERM", "sleep", "100"]],
])("when %j times out, it has ended or the reply names what runs on", async (exec) => {
  const s = await asUser(command("x", exec, "timeout = 2"));
  const reply = await s.ask("/x");
  const named = /could not be ended and still runs \(pid (.*)\)/.exec(reply)?.[1].split(", ") ?? [];
  onTestFinished(() => {
    for (const pid of named.filter(isAlive)) process.kill(Number(pid), "SIGKILL");
  });
  expect(reply).toMatch(/^Failed: timed out/);
  expect(named.toSorted()).toEqual(processesIn(s.dir).toSorted());
});
