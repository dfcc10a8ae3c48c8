import { basename } from "node:path";
import type { Scan, SimpleCommand } from "./script.ts";

const WRAPPER = /^(sudo|doas|env|exec|command|nohup|nice|timeout|time|xargs|\w+=.*|-.*|[\d.]+[smh]?)$/s;
const SHELL = /^(a|ba|da|k|z|c|tc|fi)?sh$/;
const LANGUAGE = /^(python[\d.]*|node|perl|ruby|php|lua|osascript)$/;
/** These treat every argument as code. */
const EVALUATOR = /^(eval|ssh|su|watch|let|trap|source|\.|sqlite3|psql|mysql)$/;
/** These take a program as an argument. */
const FILTER = /^([gm]?awk|sed|jq)$/;

/** Where a script hands a user's text to something that reads it as code. Best effort: for warnings only. */
export function findInterpreters(
  { commands, arithmetic }: Pick<Scan, "commands" | "arithmetic">,
  free: string[],
): string[] {
  const tainted = new Set(free);
  const carries = (names: string[]): boolean => names.some((name) => tainted.has(name));
  const found = new Set<string>();
  for (const command of commands) {
    for (const { text, names } of command.words) {
      const assigned = /^(\w+)=/.exec(text)?.[1];
      if (assigned && carries(names)) tainted.add(assigned);
    }
    const interpreter = interpreterOf(command, carries);
    if (interpreter) found.add(interpreter);
  }
  if (carries(arithmetic)) found.add("shell arithmetic");
  return [...found];
}

function interpreterOf({ words, input }: SimpleCommand, carries: (names: string[]) => boolean): string | undefined {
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
  // A word that is a value and nothing else is most likely a file name.
  if (FILTER.test(program) && given.some(({ text }) => !/^(\w+=.*|"?\$\{?\w+(:\+"[^"]*")?\}?"?)$/s.test(text)))
    return program;
  const isInterpreter = (text: string): boolean => SHELL.test(basename(text)) || LANGUAGE.test(basename(text));
  const flag = words.findIndex(
    ({ text }, at) => /^-\w*[ce]$/.test(text) && words.slice(0, at).some((w) => isInterpreter(w.text)),
  );
  if (flag >= 0 && carries(words[flag + 1]?.names ?? [])) {
    return `${basename(words.find(({ text }) => isInterpreter(text))?.text ?? "")} ${words[flag]?.text}`;
  }
  const readsScript = program === "ssh" || (isInterpreter(program) && args.every(({ text }) => text.startsWith("-")));
  return readsScript && carries(input) ? program : undefined;
}
