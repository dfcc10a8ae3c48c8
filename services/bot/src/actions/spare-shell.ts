// A shell that is started ahead of need, and turns into the next script. Starting a child from Node takes several times
// as long as all else that a reply needs.
//
// It reads the folder, the variables and the arguments as data, with `read` alone. Each field is its number of lines,
// then those lines. A transfer that is cut short runs nothing.

import { accessSync, constants } from "node:fs";
import type { Socket } from "node:net";
import { type Program, type Started, spawnProgram } from "./spawn.ts";

const WAITER = `_t_next() {
  read -r _t_more && IFS= read -r _t_field || exit 126
  while [ "$_t_more" != 1 ]; do
    IFS= read -r _t_line || exit 126
    _t_field="$_t_field
$_t_line" _t_more=$((_t_more - 1))
  done
}
read -r _t_count || exit 126
while [ "$_t_count" != 0 ]; do _t_next; set -- "$@" "$_t_field"; _t_count=$((_t_count - 1)); done
cd -P "$1" || exit 126
unset OLDPWD; shift
while [ "$1" != /bin/sh ]; do export "$1"; shift; done
exec "$@" </dev/null`;

/** A shell reads a pipe a byte at a time, so past this a new child is quicker. */
const MAX_LENGTH = 4096;
/** Late enough for the last command's reply to have left. */
const RESTOCK_MS = 10;
/** To a shell, an assignment to some upper-case names is more than that. */
const PLAIN_NAME = /^([a-z]\w*|TELERUN_\w+|PATH|HOME|USER|LOGNAME|LANG|TZ|TERM|XDG_RUNTIME_DIR)$/;

let spare: Started | undefined;
let isStocking = false;
let timer: NodeJS.Timeout | undefined;

/** Only a script for /bin/sh: any other program could tell that a shell came before it. */
export function fitsSpareShell({ argv, env }: Program): boolean {
  const length = [...argv, ...Object.values(env)].reduce((sum, text) => sum + text.length, 0);
  return argv[0] === "/bin/sh" && length <= MAX_LENGTH && Object.keys(env).every((name) => PLAIN_NAME.test(name));
}

/** While it waits, it must not keep this process alive. It ends by itself when this process does. */
function hold({ child, input, outputs }: Started, how: "ref" | "unref"): void {
  for (const handle of [child, input, ...outputs]) (handle as Socket)[how]();
}

/** Undefined if there is none ready, or if a new child would fail and so tell why. */
export function runInSpareShell({ argv, cwd, env }: Program): Started | undefined {
  const fields = [cwd, ...Object.entries(env).map(([name, value]) => `${name}=${value}`), ...argv];
  const shell = spare;
  if (!shell || !mayEnter(cwd) || fields.some((field) => field.includes("\0"))) return undefined;
  spare = undefined;
  hold(shell, "ref");
  const lines = fields.flatMap((field) => [field.split("\n").length, field]);
  shell.input?.end(`${fields.length}\n${lines.join("\n")}\n`, () => shell.input?.destroy());
  return { ...shell, input: null };
}

function mayEnter(folder: string): boolean {
  try {
    accessSync(`${folder}/.`, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

async function stock(): Promise<void> {
  if (spare || isStocking) return;
  isStocking = true;
  const shell = await spawnProgram({ argv: ["/bin/sh", "-c", WAITER], cwd: "/", env: {} }, true).catch(() => undefined);
  [spare, isStocking] = [shell, false];
  if (!shell) return;
  hold(shell, "unref");
  shell.input?.on("error", () => {});
  shell.child.on("exit", () => {
    if (spare !== shell) return;
    spare = undefined;
    for (const pipe of [shell.input, ...shell.outputs]) pipe?.destroy();
  });
}

/** Called when a script has ended, so a bot that runs none keeps no shell. */
export function restockSpareShell(): void {
  clearTimeout(timer);
  timer = setTimeout(stock, RESTOCK_MS).unref();
}
