// How a command travels to another machine.
//
// ssh hands its command line to the remote login shell, which may be fish or csh, so that line is a constant. All else
// goes over standard input: first the fixed script below, then the arguments as data that `printf %b` decodes. No
// value is ever part of a text that a shell parses.
import type { Filled } from "../shell.ts";

export const REMOTE_COMMAND = `exec sh -c 'IFS= read -r _t_script && eval "$_t_script"'`;

const SCRIPT = [
  "read -r _t_n || exit",
  // The dot keeps $(…) from dropping line breaks at the end. A transfer that is cut short runs nothing.
  'while [ "$_t_n" -gt 0 ]; do read -r _t_f || exit',
  `_t_f=$(printf '%b.' "$_t_f")`,
  'set -- "$@" "${_t_f%.}"',
  "_t_n=$((_t_n - 1)); done",
  "_t_mark=$1 _t_size=$2 _t_cwd=$3 _t_n=$4; shift 4",
  "exec 3<&0 4</dev/null",
  'if [ "$_t_size" -gt 0 ]; then _t_f=$(mktemp) || exit',
  'exec 4<"$_t_f"; head -c "$_t_size" >"$_t_f"; _t_got=$(wc -c <"$_t_f"); rm -f "$_t_f"',
  '[ $_t_got -eq "$_t_size" ] || exit; fi',
  // One more line on standard input ends the command: sshd gave this session a process group of its own.
  "{ read -r _t_f <&3 && trap '' TERM && kill -s TERM 0 && sleep 2 && kill -s KILL 0; } >/dev/null 2>&1 & _t_watch=$!",
  "trap : TERM",
  'printf %s "$_t_mark"; printf %s "$_t_mark" >&2',
  '(cd -- "$_t_cwd" || exit 126',
  'while [ "$_t_n" -gt 0 ]; do export "$1"; shift; _t_n=$((_t_n - 1)); done',
  'exec "$@") <&4 3<&- 4<&-',
  "_t_n=$?",
  'kill "$_t_watch" 2>/dev/null',
  `printf '%s%s\\n' "$_t_mark" "$_t_n"; printf '%s\\n' "$_t_mark" >&2`,
].join("; ");

function encode(field: string): string {
  return Buffer.from(field)
    .toString("latin1")
    .replace(/\W/g, (byte) => `\\0${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
}

/** What to send before the command's own standard input, of `inputSize` bytes. */
export function preamble({ argv, env, cwd = "." }: Filled, mark: string, inputSize: number): string {
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  // A session starts in the home folder.
  const fields = [
    mark,
    String(inputSize),
    cwd.replace(/^~(?=\/|$)/, "."),
    String(variables.length),
    ...variables,
    ...argv,
  ];
  return [SCRIPT, fields.length, ...fields.map(encode), ""].join("\n");
}

/**
 * Splits a stream at the two marks around the command's output. Before them is what ssh and the login shell had to say;
 * after them is the exit code, which tells that the command is over even if a background child keeps the stream open.
 */
export class Framed {
  before = "";
  after = "";
  marks = 0;
  readonly #mark: Buffer;
  readonly #sink: (chunk: Buffer) => void;
  #held = Buffer.alloc(0);

  /** The mark's first byte must not occur again in it. */
  constructor(mark: string, sink: (chunk: Buffer) => void) {
    this.#mark = Buffer.from(mark);
    this.#sink = sink;
  }

  get isComplete(): boolean {
    return this.after.includes("\n");
  }

  write(chunk: Buffer): void {
    let rest = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    for (let at = rest.indexOf(this.#mark); at >= 0; at = rest.indexOf(this.#mark)) {
      this.#pass(rest.subarray(0, at));
      this.marks++;
      rest = rest.subarray(at + this.#mark.length);
    }
    const start = rest.lastIndexOf(this.#mark.subarray(0, 1));
    const mayBeMark = start >= 0 && this.#mark.subarray(0, rest.length - start).equals(rest.subarray(start));
    this.#held = Buffer.from(rest.subarray(mayBeMark ? start : rest.length));
    this.#pass(rest.subarray(0, rest.length - this.#held.length));
  }

  #pass(bytes: Buffer): void {
    if (this.marks === 0) this.before = (this.before + bytes).slice(-2000);
    else if (this.marks === 1) this.#sink(bytes);
    else if (!this.isComplete) this.after += bytes;
  }
}
