import { basename } from "node:path";
import type { Scan, SimpleCommand, Word } from "./scan.ts";
import { LANGUAGE } from "./shebang.ts";

const WRAPPER = /^(sudo|doas|env|exec|command|nohup|nice|timeout|time|xargs|\w+(\[.*\])?\+?=.*|-.*|[\d.]+[smh]?)$/s;
const SHELL = /^(a|ba|da|k|z|c|tc|fi)?sh$/;
/** These treat every argument as code. */
const EVALUATOR = /^(eval|ssh|su|watch|let|trap|source|\.|sqlite3|psql|mysql)$/;
/** These take a program as an argument. */
const FILTER = /^([gm]?awk|sed|jq)$/;
const SCRIPT_FILE = /^["']?(?:(?:~|\$\{?HOME\}?)\/|[\w./][\w./-]*\.\w+["']?$)/;

type Carries = (names: string[]) => boolean;

function isInterpreter({ text }: Pick<Word, "text">): boolean {
  const name = basename(text);
  return SHELL.test(name) || LANGUAGE.test(name);
}

/** Whether a command line starts something that expands `$name` by itself. An interpreter that runs a file does not. */
export function takesCode(words: Pick<Word, "text">[]): boolean {
  const isFileAt = (at: number): boolean => SCRIPT_FILE.test(words[words[at]?.text === "-u" ? at + 1 : at]?.text ?? "");
  return words.some(
    (word, at) =>
      (isInterpreter(word) && !isFileAt(at + 1)) ||
      /^(eval|ssh|su|watch|trap|envsubst|alias|tmux)$/.test(basename(word.text)),
  );
}

/** Where a script hands a user's text to something that reads it as code. Best effort: for warnings only. */
export function findInterpreters({ commands, arithmetic, indirect }: Scan, free: string[]): string[] {
  const tainted = new Set(free);
  const carries = (names: string[]): boolean => names.some((name) => tainted.has(name));
  const found = new Set<string>();
  const printsValue = new Set<SimpleCommand | undefined>();
  for (const command of commands) {
    const isGiven = command.words.some(({ names }) => carries(names));
    for (const { text, names, isArray } of command.words) {
      const assigned = /^(\w+)\+?=/.exec(text)?.[1];
      if (assigned && (isArray ? isGiven : carries(names))) tainted.add(assigned);
    }
    const isFed = carries(command.input) || printsValue.has(command.pipedFrom);
    if (isFed || isGiven) printsValue.add(command);
    const interpreter = interpreterOf(command.words, isFed, carries);
    if (interpreter) found.add(interpreter);
  }
  if (carries(arithmetic)) found.add("shell arithmetic");
  if (carries(indirect)) found.add("an indirect expansion");
  return [...found];
}

/** Bash runs a `$(…)` in the index of whatever it takes for a variable's name, for a number or for an array. */
function evaluatesName(program: string, args: Word[], carries: Carries): boolean {
  const follows = (flag: RegExp): boolean =>
    args.some(({ names }, at) => carries(names) && flag.test(args[at - 1]?.text ?? ""));
  if (/^(printf|test|\[\[?)$/.test(program)) return follows(/^-v$/);
  if (/^(read|unset)$/.test(program))
    return args.some(({ names }, at) => carries(names) && !/^-\w*[pdintNu]$/.test(args[at - 1]?.text ?? ""));
  if (!/^(declare|typeset|local)$/.test(program)) return false;
  const isTyped = args.some(({ text }) => /^-\w*[aAin]/.test(text));
  return args.some(({ text, names }) => carries(names) && (isTyped || !/^\w+=/.test(text)));
}

function interpreterOf(words: Word[], isFed: boolean, carries: Carries): string | undefined {
  // The items of `list=(…)` follow it as words.
  if (words[0]?.isArray) return undefined;
  const start = words.findIndex(({ text }) => !WRAPPER.test(text));
  const [first, ...args] = start < 0 ? [] : words.slice(start);
  if (!first) return undefined;
  if (carries(first.names)) return "the place of the program's name";
  const program = basename(first.text);
  const given = args.filter(({ names }) => carries(names));
  if (EVALUATOR.test(program) && given.length > 0) return program;
  if (program === "[[" && given.length > 0 && args.some(({ text }) => /^-(eq|ne|[lg][te])$/.test(text))) {
    return "shell arithmetic";
  }
  if (evaluatesName(program, args, carries)) return `${program} as a variable's name or number`;
  // A word that is a value and nothing else is most likely a file name.
  if (FILTER.test(program) && given.some(({ text }) => !/^(\w+=.*|"?\$\{?\w+(:\+"[^"]*")?\}?"?)$/s.test(text)))
    return program;
  const interpreter = words.findIndex(isInterpreter);
  const flag = interpreter < 0 ? -1 : words.findIndex(({ text }, at) => at > interpreter && /^-\w*[ce]$/.test(text));
  if (flag >= 0 && carries(words[flag + 1]?.names ?? []))
    return `${basename(words[interpreter]?.text ?? "")} ${words[flag]?.text}`;
  const readsScript = program === "ssh" || (isInterpreter(first) && args.every(({ text }) => text.startsWith("-")));
  return readsScript && isFed ? program : undefined;
}
