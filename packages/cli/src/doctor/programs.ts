// Reads which programs a command names. A name that the shell computes cannot be known, and is left out.
import { basename } from "node:path";
import { quoteValues } from "@telerun/bot/values/script";

export interface Program {
  name: string;
  /** The script may do without it, or find it in a place of its own. */
  isDoubtful?: boolean;
  /** sudo looks in the sbin folders too. */
  isUnderSudo?: boolean;
}

/** Only a path may have spaces. A number alone is what is left of a redirection. */
const PLAIN_NAME = /^(?!\d+$)([\p{L}\w.][\p{L}\w.+-]*|(~|[\p{L}\w.+-]*)\/[\p{L}\w ./+-]*)$/u;
const SHELL = /^(a|ba|da|k|z)?sh$/;
const WRAPPER = /^(sudo|doas|env|exec|nohup|nice|timeout|time|setsid)$/;
/** The look-up runs in sh, which knows its own keywords and built-ins but not these. */
const BASH_WORDS =
  /^(function|select|time|coproc|source|declare|typeset|let|mapfile|readarray|shopt|pushd|popd|disown|builtin|compgen)$/;

function inWords(words: string[]): Program[] {
  const found: Program[] = [];
  let isUnderSudo = false;
  for (const [at, name] of words.entries()) {
    if (isUnderSudo && (/^-[EHgu]$/.test(name) || /^-[gu]$/.test(words[at - 1] ?? ""))) continue;
    if (/^\w+\+?=/.test(name) || (found.length > 0 && /^(-n|[\d.]+[smhd]?)$/.test(name))) continue;
    // Past any other flag, there is no telling its value from the program.
    if (!PLAIN_NAME.test(name)) break;
    found.push({ name, isUnderSudo });
    if (!WRAPPER.test(basename(name))) break;
    isUnderSudo ||= /^(sudo|doas)$/.test(basename(name));
  }
  return found;
}

/** Takes out what the scanner would read as commands: patterns, tests, arrays and a group's redirections. */
function withoutData(script: string): string {
  return script
    .replace(/(\bcase\s+\S+\s+in|;;)(\s*#.*)*\s+\(?[^()\n;]*\)/g, "$1\n")
    .replace(/\[\[ .*? \]\]/g, ":")
    .replace(/=\([^()]*\)/g, "=")
    .replace(/(^|[);&|])[ \t]*\d?(>>?|<(?!<))[ \t]*[\w./-]+/gm, "$1");
}

function inScript(script: string): Program[] {
  const isDoubtful = /\bPATH=|(^|[\s;&])(\.|source)\s/.test(script);
  return quoteValues(withoutData(script), () => false)
    .commands.flatMap(({ words }) => inWords(words.map(({ text }) => text.replace(/^(["'])(?!~)(.*)\1$/, "$2"))))
    .flatMap((program) => {
      const name = `(?<![\\w/-])${program.name.replace(/[.+]/g, "\\$&")}(?![\\w/-])`;
      const isOwn = new RegExp(`${name}\\s*\\(\\)|\\bfunction\\s+${name}`).test(script);
      const isAskedFor = new RegExp(`(command -v|which|type|hash|-x)\\s+${name}`).test(script);
      const isMoved = /^[^/~].*\//.test(program.name) && /\bcd\s/.test(script);
      if (isOwn || isAskedFor || isMoved || BASH_WORDS.test(program.name)) return [];
      return [{ ...program, isDoubtful: isDoubtful || new RegExp(`${name}[^\\n;]*\\|\\|`).test(script) }];
    });
}

export function programsOf(exec: string | string[], shell: string): Program[] {
  if (Array.isArray(exec)) return inWords(exec);
  const line = /^\s*#!\s*(.*)/.exec(exec)?.[1];
  const starters = inWords(line?.split(/\s+/) ?? [shell]);
  return [...starters, ...(SHELL.test(basename(starters.at(-1)?.name ?? "")) ? inScript(exec) : [])];
}
