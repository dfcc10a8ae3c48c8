import { randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { codeOf, messageOf } from "@telerun/shared/errors";
import type { Config } from "../../model/config.ts";
import type { Exec, Host } from "../../model/exec.ts";
import { Output } from "../../values/output.ts";
import { type ActionInput, type Ending, type Failure, failed } from "../action.ts";
import { runProcess } from "../process.ts";
import { BOOT_ID, type ProcessId, parseStat } from "../process-table.ts";
import { endingOf, type Filled, fillExec } from "../shell.ts";
import { sshArguments } from "./options.ts";
import { Framed, preamble } from "./protocol.ts";

/** The remote side takes 2 s from TERM to KILL, and then looks at what is left. A bot that stops cannot wait for that. */
const GIVE_UP_MS = 8000;
const GIVE_UP_AT_STOP_MS = 2500;
const PROBE_MS = 15_000;

type Env = Config["baseEnv"];
type HostInput = Pick<ActionInput, "output" | "signal" | "onStart"> & { config: { baseEnv: Env } };

/** Runs a command on its hosts, side by side. */
export async function runRemote(exec: Exec, task: ActionInput): Promise<Ending> {
  const filled = fillExec(exec, task);
  const [only, ...others] = exec.hosts;
  if (only && others.length === 0) return runOnHost(only, filled, task);

  task.output.sections.length = 0;
  const endings = await Promise.all(
    exec.hosts.map(async (host) => {
      const output = new Output(Math.max(Math.floor(task.output.stdout.limit / exec.hosts.length), 1024));
      const section = { heading: "", host: host.name, capture: output.stdout };
      const gap = task.output.sections.length > 0 ? "\n" : "";
      task.output.sections.push(section, { capture: output.stderr });
      const ending = await runOnHost(host, filled, { ...task, output });
      const verdict = task.signal.aborted
        ? "did not finish"
        : ending.failure
          ? `failed, ${ending.failure.detail}`
          : "ok";
      section.heading = `${gap}── ${host.name}: ${verdict}`;
      return ending;
    }),
  );
  const failures = endings.filter(({ failure }) => failure);
  const [first] = failures;
  if (!first?.failure) return { exitCode: 0 };
  return {
    ...first,
    ...failed(first.failure.reason, `${failures.length} of ${endings.length} hosts`),
    survivors: endings.flatMap(({ survivors = [] }) => survivors),
    silentHosts: endings.flatMap(({ silentHosts = [] }) => silentHosts),
  };
}

/** Whether a process on another machine still runs, or undefined if the machine does not answer. */
export async function livesOn(host: Host, id: ProcessId, baseEnv: Env): Promise<boolean | undefined> {
  const output = new Output(4096);
  const filled = { argv: ["cat", BOOT_ID, `/proc/${id.pid}/stat`], env: {}, cwd: "/", stdin: undefined };
  const signal = AbortSignal.timeout(PROBE_MS);
  const { exitCode } = await runOnHost(host, filled, { config: { baseEnv }, output, signal });
  if (exitCode === undefined || signal.aborted) return undefined;
  const text = output.stdout.head().toString();
  return text.startsWith(id.boot) && parseStat(text)?.start === id.start;
}

/** Reads the words that the remote script names processes with. */
function processesIn(line: string, host: Host): ProcessId[] {
  return [...line.matchAll(/ ([\w-]*):(\d+):(\d+)/g)].map(([, boot = "", pid, start = ""]) => ({
    boot,
    pid: Number(pid),
    start,
    host,
  }));
}

async function runOnHost(host: Host, filled: Filled, { config, output, signal, onStart }: HostInput): Promise<Ending> {
  const mark = `\x1e${randomBytes(12).toString("hex")}`;
  const [stdout, stderr] = [output.stdout, output.stderr].map(
    (capture) => new Framed(mark, (bytes) => capture.write(bytes)),
  ) as [Framed, Framed];
  const over = Promise.withResolvers<void>();
  const cancelled = Promise.withResolvers<void>();
  const giveUp = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const cancel = (): void => {
    cancelled.resolve();
    const isStopping = (signal.reason as Failure).reason === "interrupted";
    // Before the first mark there is no report to wait for.
    timer = setTimeout(() => giveUp.abort(), isStopping || stdout.marks === 0 ? GIVE_UP_AT_STOP_MS : GIVE_UP_MS);
  };
  const feed = (frame: Framed) => (chunk: Buffer) => {
    const hadStarted = stdout.marks > 0;
    frame.write(chunk);
    const [started] = !hadStarted && stdout.marks > 0 ? processesIn(stdout.before.split("\n").at(-1) ?? "", host) : [];
    if (started) onStart?.(started);
    if (stdout.isComplete && stderr.isComplete) over.resolve();
  };
  async function* input(): AsyncGenerator<string | Buffer> {
    yield preamble(filled, mark, filled.stdin?.size ?? 0);
    if (filled.stdin) yield* filled.stdin.open();
    await Promise.race([over.promise, cancelled.promise]);
    if (signal.aborted) yield "\n";
  }

  signal.addEventListener("abort", cancel);
  try {
    const launch = {
      argv: sshArguments(host),
      cwd: "/",
      env: config.baseEnv,
      stdin: Readable.from(input()),
      signal: giveUp.signal,
    };
    // ssh stays for as long as a background child holds its streams, and is left to do so.
    await Promise.race([over.promise, runProcess({ ...launch, stdout: feed(stdout), stderr: feed(stderr) })]);
  } catch (error) {
    return failed(
      "error",
      codeOf(error) === "ENOENT" ? "there is no ssh here. Install the OpenSSH client" : messageOf(error),
    );
  } finally {
    over.resolve();
    clearTimeout(timer);
    signal.removeEventListener("abort", cancel);
  }
  if (stdout.isComplete) {
    const survivors = processesIn(stdout.after, host);
    return endingOf({ code: Number.parseInt(stdout.after, 10), signal: null, survivors });
  }
  if (stdout.marks > 0) {
    const lost = failed("error", `lost the connection to ${host.name}, where the command may still be running`);
    return { ...lost, silentHosts: [host.name] };
  }
  return failed("error", `cannot reach ${host.name}: ${explain(stderr.before || stdout.before, host)}`);
}

function explain(said: string, { name, user = "user", address }: Host): string {
  if (/HAS CHANGED/.test(said))
    return "its host key has changed. If you reinstalled it, remove its old line from known_hosts and add the host again";
  if (/Host key verification/.test(said))
    return `its host key is not known. Run: telerun host add ${name} ${user}@${address}`;
  if (/UNPROTECTED PRIVATE KEY/.test(said))
    return "others can read its key file, so ssh will not use it. Run chmod 600 on it";
  if (/Permission denied \(/.test(said))
    return `it refused the key. Add the public key to ~/.ssh/authorized_keys of ${user} there`;
  return said.trim().split("\n").at(-1)?.trim() || "ssh gave no reason";
}
