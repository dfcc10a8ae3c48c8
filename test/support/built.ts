// The built product, as child processes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { until } from "./rig.ts";

export const ROOT = join(import.meta.dirname, "../..");
export const TELERUN = join(ROOT, "dist/telerun.js");

export function launch(argv, env = {}, options = {}) {
  const child = spawn(argv[0], argv.slice(1), { env: { PATH: process.env.PATH, ...env }, ...options });
  const run = { child, stdout: "", stderr: "", exited: once(child, "exit").then(([code]) => code) };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      run[stream] += text;
    });
  }
  run.match = async (pattern) => {
    await until(() => pattern.test(run.stdout + run.stderr) || child.exitCode !== null);
    const found = pattern.exec(run.stdout + run.stderr);
    if (!found) throw new Error(`no ${pattern} in:\n${run.stdout}${run.stderr}`);
    return found[1];
  };
  run.stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return run.exited;
  };
  onTestFinished(() => run.stop("SIGKILL"));
  return run;
}

export const start = (args, env, options) => launch([process.execPath, TELERUN, ...args], env, options);

export async function finished(run, input = "") {
  run.child.stdin.on("error", () => {}).end(input);
  const [code] = await once(run.child, "close");
  return { code, stdout: run.stdout, stderr: run.stderr };
}

/** Runs a program to its end and gives its output, or throws with all that it said. */
export async function must(argv, env, { input, ...options } = {}) {
  const { code, stdout, stderr } = await finished(launch(argv, env, options), input);
  if (code !== 0)
    throw new Error(`${argv.join(" ")} exited with ${code}:\n${stdout.slice(-3000)}${stderr.slice(-3000)}`);
  return stdout;
}

export const telerun = (args, env, input) => finished(start(args, env), input);

export async function startBuiltBot(env) {
  const run = start(["bot"], env);
  await run.match(/connected to Telegram/);
  return run;
}

export async function startBuiltStats(env) {
  const run = start(["stats", "--port", "0"], env);
  run.url = await run.match(/"url":"([^"]+)"/);
  run.get = async (path) => (await fetch(run.url + path)).json();
  return run;
}
