import { constants } from "node:os";
import type { Readable } from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { x } from "tinyexec";

const KILL_AFTER_MS = 2000;
/** How long to wait for the pipes to close after the exit, before taking it that a background child holds them. */
const DRAIN_MS = 50;

export interface Launch {
  argv: string[];
  cwd: string;
  env: Record<string, string>;
  stdin?: Readable;
  /** A chunk is valid only during the call. */
  stdout(chunk: Buffer): void;
  stderr(chunk: Buffer): void;
  signal: AbortSignal;
}

export interface Exit {
  /** As a shell gives it: 128 plus the number of the signal, for a process that one ended. */
  code: number;
  signal: string | null;
}

/** Runs a program in a session of its own, so with its own process group and no terminal. Rejects if it cannot start. */
export async function runProcess({
  argv: [program = "", ...args],
  cwd,
  env,
  stdin,
  stdout,
  stderr,
  signal,
}: Launch): Promise<Exit> {
  // tinyexec's own waiting and buffering are unbounded, so only its process is used.
  const child = x(program, args, {
    persist: true,
    nodePath: false,
    inheritEnv: false,
    nodeOptions: { cwd, env, stdio: [stdin ? "pipe" : "ignore", "pipe", "pipe"] },
  }).process;
  if (!child) throw new Error(`could not start ${program}`);
  if (child.stdin) stdin?.on("error", () => child.stdin?.destroy()).pipe(child.stdin);
  const releases = [read(child.stdout, stdout), read(child.stderr, stderr)];

  let ending: Promise<void> | undefined;
  const end = (): void => {
    if (child.pid) ending = endGroup(child.pid);
  };
  signal.addEventListener("abort", end);
  let drain: NodeJS.Timeout | undefined;
  try {
    const exit = await new Promise<Exit>((resolve, reject) => {
      const done = (code: number | null, name: NodeJS.Signals | null): void =>
        resolve({ code: code ?? 128 + (name ? constants.signals[name] : 0), signal: name });
      child.on("error", reject).on("close", done);
      child.on("exit", (code, name) => {
        signal.removeEventListener("abort", end);
        // The extra turn lets the event loop read what is in the pipes, however late the timer was.
        drain = setTimeout(() => nextTurn().then(() => done(code, name)), DRAIN_MS);
      });
    });
    await ending;
    return exit;
  } finally {
    clearTimeout(drain);
    stdin?.destroy();
    for (const release of releases) release();
  }
}

/** After the release the pipe is still drained, or a background child would die of SIGPIPE at its next write. */
function read(pipe: Readable | null, sink: (chunk: Buffer) => void): () => void {
  let isWanted = true;
  pipe?.on("data", (chunk: Buffer<ArrayBuffer>) => {
    if (isWanted) sink(chunk);
    // Frees the chunk now. Left to the collector, a fast writer's chunks pile up to about 100 MB.
    if (chunk.length === chunk.buffer.byteLength) chunk.buffer.transfer(0);
  });
  return () => {
    isWanted = false;
  };
}

/** TERM, then KILL for whatever outlasts the grace, even if the group's leader went at once. */
async function endGroup(pid: number): Promise<void> {
  let alive = signalGroup(pid, "SIGTERM");
  for (const deadline = performance.now() + KILL_AFTER_MS; alive && performance.now() < deadline; ) {
    await sleep(20);
    alive = signalGroup(pid, 0);
  }
  if (alive) signalGroup(pid, "SIGKILL");
}

export function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}
