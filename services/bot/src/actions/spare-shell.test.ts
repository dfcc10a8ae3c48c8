import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { hostileText } from "../../../../test/support/hostile.ts";
import { isAlive, scratch, until } from "../../../../test/support/rig.ts";
import { runProcess } from "./process.ts";

const waiting = () =>
  /^ *(\d+) \S*sh -c _t_next/m.exec(
    execFileSync("ps", ["-A", "-o", "ppid=,pid=,args="], { encoding: "utf8" }).replace(
      new RegExp(`^ *${process.pid} `, "gm"),
      "",
    ),
  )?.[1];

async function run(script, { args = [], cwd = "/", env = {} } = {}) {
  const result = { output: "" };
  const chunks = [];
  const take = (chunk) => chunks.push(Buffer.from(chunk));
  const onStart = (pid) => Object.assign(result, { pid: String(pid) });
  const argv = ["/bin/sh", "-c", script, "sh", ...args];
  const { code } = await runProcess({
    argv,
    cwd,
    env,
    stdout: take,
    stderr: take,
    signal: new AbortController().signal,
    onStart,
  });
  return { ...result, code, output: Buffer.concat(chunks).toString() };
}

/** The pid of a shell that is ready. */
async function ready() {
  await run(":");
  await until(waiting);
  return waiting();
}

test("any text reaches a script through the waiting shell whole, as argument, variable and folder", async () => {
  const dir = scratch();
  await ready();
  const arrives = async (text) => {
    const cwd = join(dir, `d${text.replaceAll("/", "").slice(0, 20).toWellFormed()}`);
    mkdirSync(cwd, { recursive: true });
    await until(waiting);
    const pid = waiting();
    const script = `printf '[%s]' "$@" "$text" "\${PWD##*/}"`;
    const output = `[${text}][][/bin/sh][${text}][${cwd.slice(dir.length + 1)}]`;
    expect(await run(script, { args: [text, "", "/bin/sh"], cwd, env: { text } })).toEqual({ pid, code: 0, output });
    expect(readdirSync(cwd)).toEqual([]);
  };
  // dash uses some of these bytes as marks of its own.
  const examples = [["\u0081\u0082\u0083\u0084\u0085\u0086\u0087\u0088\u0001\u007f"], ["\n\n1\n \\\n"]];
  await fc.assert(fc.property(hostileText, arrives), { seed: 1, numRuns: 30, examples });
});

test("a script finds the same in the waiting shell as in a new child", async () => {
  const script = "export -p | grep -v RANDOM; set | grep ^_t_; pwd; cat; ls /dev/fd; echo err >/dev/stderr; exit 3";
  const setting = { cwd: scratch(), env: { PATH: process.env.PATH } };
  const pid = await ready();
  const fresh = await run(script, { ...setting, env: { ...setting.env, RANDOM: "1" } });
  expect(fresh.pid).not.toBe(pid);
  expect(await run(script, setting)).toEqual({ ...fresh, pid });
});

test("a folder that is missing is still told as that, and a waiting shell that was killed is not used", async () => {
  const pid = await ready();
  await expect(run("echo ran", { cwd: "/no/such" })).rejects.toThrow("ENOENT");
  process.kill(Number(pid), "SIGKILL");
  await until(
    () =>
      !isAlive(pid) &&
      execFileSync("ps", ["-A", "-o", "pid="], { encoding: "utf8" }).split(/\s+/).includes(pid) === false,
  );
  expect((await run("echo ran")).output).toBe("ran\n");
});
