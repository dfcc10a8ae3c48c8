// Which program runs a script.
import { basename } from "node:path";

const POSIX_SHELL = /^(a|ba|da|k|mk|pdk|ok|lk|z|ya|po|hu|rba)?sh(93|-?\d[\d.]*|-static)?$/;
export const OTHER_SHELL = /^(c|tc|fi)sh$/;
export const LANGUAGE = /^(python[\d.]*|node|perl|ruby|php|lua|osascript)$/;
/** These go on reading options after the script's file, where a value could pass for one. */
const TAKES_LATE_OPTIONS = /^([gmn]?awk|g?sed|g?make|jq|expect|php[\d.]*)$/;

export interface Interpreter {
  /** The command line before the script. */
  words: string[];
  /** The program's own name, past `env` and `busybox`. */
  name: string;
  isShell: boolean;
}

function interpreterFrom(words: string[]): Interpreter {
  const isLauncher = (word: string): boolean => /^(env|busybox|-.*|\w+=.*)$/.test(basename(word)) || /^\w+=/.test(word);
  const name = basename(words.find((word) => !isLauncher(word)) ?? words[0] ?? "");
  return { words, name, isShell: POSIX_SHELL.test(name) };
}

/** A `shell` key: a program, whose path may hold spaces, or a program and its options. */
export function parseShell(text: string): Interpreter {
  const words = text.trim().split(/\s+/);
  const first = basename(words[0] ?? "");
  if (first === "busybox" && words.length === 1) words.push("sh");
  return interpreterFrom(/^(env|busybox)$/.test(first) || words[1]?.startsWith("-") ? words : [text]);
}

/** The interpreter in a script's first line. A comment such as `#!!! careful` names none. */
export function parseShebang(script: string): Interpreter | undefined {
  if (!script.startsWith("#!")) return undefined;
  // The words are split here, which is all that `env -S` is for. After a lone dash a shell would take -c for a file.
  const words = (/^#!(.*)/.exec(script)?.[1] ?? "")
    .trim()
    .replace(/^(\S*\benv)\s+-S\s*/, "$1 ")
    .split(/\s+/);
  const found = interpreterFrom(words);
  if (!/^\.{0,2}\/\S/.test(words[0] ?? "") && !found.isShell && !LANGUAGE.test(found.name)) return undefined;
  return found.isShell ? { ...found, words: words.filter((word) => !/^--?$/.test(word)) } : found;
}

/** What goes between the script's file and the values. */
export function endOfOptions({ name, words }: Interpreter): string[] {
  return TAKES_LATE_OPTIONS.test(name) && words.some((word) => /^-\w*f$/.test(word)) ? ["--"] : [];
}

/** Whether it runs what an argument says, whatever the script does. Perl's loops open `cmd|` as a pipe. */
export function runsArguments({ name, words }: Interpreter): boolean {
  return /^g?make$/.test(name) || (name === "perl" && words.some((word) => /^-[a-z\d]*[npa]/.test(word)));
}
