import type { ChildProcess } from "node:child_process";
import { closeSync } from "node:fs";
import { Socket } from "node:net";
import { constants } from "node:os";
import type { Readable, Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { x } from "tinyexec";
import { takePipe } from "./pipes.ts";
import type { ProcessId } from "./process-table.ts";
import { endSession } from "./terminate.ts";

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
  onStart?(pid: number): void;
}

export interface Exit {
  /** As a shell gives it: 128 plus the number of the signal, for a process that one ended. */
  code: number;
  signal: string | null;
  /** What an abort could not end. */
  survivors?: ProcessId[];
}

interface Started {
  child: ChildProcess;
  input: Writable | null;
  outputs: (Readable | null)[];
}

async function start({ argv: [program = "", ...args], cwd, env, stdin, signal }: Launch): Promise<Started> {
  const [input, out, err] = [stdin && (await takePipe()), await takePipe(), await takePipe()];
  try {
    signal.throwIfAborted();
    const stdio = [input?.read ?? (stdin ? "pipe" : "ignore"), out?.write ?? "pipe", err?.write ?? "pipe"] as const;
    // tinyexec's own waiting and buffering are unbounded, so only its process is used.
    const child = x(program, args, {
      persist: true,
      nodePath: false,
      inheritEnv: false,
      nodeOptions: { cwd, env, stdio: [...stdio] },
    }).process;
    if (!child) throw new Error(`could not start ${program}`);
    // The cause of a failed start comes as an event.
    if (child.pid === undefined) await new Promise((_, reject) => child.on("error", reject));
    return {
      child,
      input: input ? new Socket({ fd: input.write, readable: false }) : child.stdin,
      outputs: [
        out ? new Socket({ fd: out.read, writable: false }) : child.stdout,
        err ? new Socket({ fd: err.read, writable: false }) : child.stderr,
      ],
    };
  } catch (error) {
    for (const fd of [input?.write, out?.read, err?.read]) if (fd !== undefined) closeSync(fd);
    throw error;
  } finally {
    for (const fd of [input?.read, out?.write, err?.write]) if (fd !== undefined) closeSync(fd);
  }
}

/** Runs a program in a session of its own, so with its own process group and no terminal. Rejects if it cannot start. */
export async function runProcess(launch: Launch): Promise<Exit> {
  const { stdin, signal } = launch;
  using cleanup = new DisposableStack();
  // An input that fails before it is piped must not be an uncaught error.
  stdin?.on("error", () => {});
  cleanup.defer(() => stdin?.destroy());
  const { child, input, outputs } = await start(launch);
  const pid = child.pid as number;
  if (input) {
    const close = (): void => void input.destroy();
    cleanup.defer(close);
    if (stdin?.errored) close();
    else stdin?.on("error", close).pipe(input.on("error", close).on("finish", close));
  }
  cleanup.defer(read(outputs[0], launch.stdout));
  cleanup.defer(read(outputs[1], launch.stderr));
  const closed = Promise.all(outputs.map((pipe) => new Promise((resolve) => pipe?.on("close", resolve))));

  const exited = Promise.withResolvers<Exit>();
  let ending: Promise<ProcessId[]> | undefined;
  const end = (): void => {
    ending = endSession(pid);
    // The child itself may be what cannot be ended, and then no exit comes.
    void ending.then((survivors) => survivors.length > 0 && exited.resolve({ code: 1, signal: null }));
  };
  child.on("error", exited.reject).on("exit", (code, name) => {
    signal.removeEventListener("abort", end);
    exited.resolve({ code: code ?? 128 + (name ? constants.signals[name] : 0), signal: name });
  });
  if (signal.aborted) end();
  else signal.addEventListener("abort", end);
  launch.onStart?.(pid);

  const exit = await exited.promise;
  const survivors = await ending;
  // The extra turn lets the event loop read what is in the pipes, however late the timer was.
  const drained = new Promise((resolve) => cleanup.use(setTimeout(() => resolve(nextTurn()), DRAIN_MS)));
  await Promise.race([closed, drained]);
  return { ...exit, survivors };
}

/** After the release the pipe is still drained, or a background child would die of SIGPIPE at its next write. */
function read(pipe: Readable | null | undefined, sink: (chunk: Buffer) => void): () => void {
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
