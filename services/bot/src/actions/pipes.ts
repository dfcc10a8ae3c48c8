// Real pipes for a child's streams.
//
// Node gives a child sockets, which Linux will not open by name, so `> /dev/stderr` and `cat /dev/stdin` fail. Node has
// no pipe(2), and a named FIFO blocks whoever opens it after its other end has closed. But a shell makes a pipe for each
// here-document, and /proc hands it over. One short-lived shell so makes enough for some 30 commands, and needs no disk.
import { spawn } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";

const DESCRIPTORS = [3, 4, 5, 6, 7, 8, 9];
const ROUNDS = 10;
/** Each document is one line break, since bash makes no pipe for an empty one. */
const MAKER = `while exec ${DESCRIPTORS.map((fd) => `${fd}<<E`).join(" ")}\n${"\nE\n".repeat(DESCRIPTORS.length)}do echo; read -r next || exit; done`;
const RETRY_MS = 60_000;

export interface Pipe {
  read: number;
  write: number;
}

/** Reading ends. */
const stock: number[] = [];
let restocking: Promise<void> | undefined;
let retryAt = 0;

function adopt(path: string): void {
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  // Before 5.1, bash keeps a here-document in a file.
  if (fstatSync(fd).isFIFO() && readSync(fd, Buffer.alloc(1)) === 1) stock.push(fd);
  else closeSync(fd);
}

async function restock(): Promise<void> {
  try {
    const maker = spawn("/bin/sh", ["-c", MAKER], { env: {}, stdio: ["pipe", "pipe", "ignore"] }).on("error", () => {});
    maker.stdin.on("error", () => {});
    using _ = { [Symbol.dispose]: () => maker.stdin.destroy() };
    let rounds = 0;
    for await (const _ready of maker.stdout) {
      for (const fd of DESCRIPTORS) adopt(`/proc/${maker.pid}/fd/${fd}`);
      if (++rounds === ROUNDS) break;
      maker.stdin.write("\n");
    }
  } catch {
    // No /proc, no shell or no descriptors left: sockets will do.
  }
  if (stock.length === 0) retryAt = performance.now() + RETRY_MS;
}

/** A new pipe for the caller to close, or undefined where none can be made. Other systems open a socket by name. */
export async function takePipe(): Promise<Pipe | undefined> {
  while (stock.length === 0 && process.platform === "linux" && performance.now() >= retryAt) {
    restocking ??= restock().finally(() => {
      restocking = undefined;
    });
    await restocking;
  }
  const read = stock.pop();
  if (read === undefined) return undefined;
  try {
    return { read, write: openSync(`/proc/self/fd/${read}`, constants.O_WRONLY) };
  } catch {
    closeSync(read);
    return undefined;
  }
}
