// Warnings for spellings that are valid, and silently do what nobody meant. Each names the one that does.
import { basename } from "node:path";
import { takesCode } from "../values/interpreters.ts";
import type { Scan, SimpleCommand } from "../values/scan.ts";
import type { Path, Report } from "./problems.ts";
import { bareVariable, namesValue, type Scope } from "./scope.ts";

/** These take file names, and no patterns of their own. */
const TAKES_FILES = /^(ls|cat|rm|cp|mv|du|head|tail|wc|stat|chmod|chown|sha\d+sum|md5sum)$/;
const OPERATOR = /^(\||\|\||&&|>|>>|2>&1|2?>\/dev\/null)$/;
/** To these an operator is an ordinary argument. */
const TAKES_OPERATORS = /^(tr|expr|test|\[|echo|printf|[ef]?grep|dpkg)$/;
const IN_A_STRING = 'Write exec as a string, as in exec = "ls ~/*.log | tail"';

interface Place {
  scope: Scope;
  hosts: readonly unknown[];
  report: Report;
}

/** jq and awk have variables of their own, which a word of the same command gives a value. */
function boundBy({ words }: SimpleCommand): Set<string> {
  const isFilter = words.some(({ text }) => /^([gm]?awk|jq|yq)$/.test(basename(text)));
  if (!isFilter) return new Set();
  const bound = words.flatMap(
    ({ text }) => /^(?:-v)?(\w+)(?:=|$)/.exec(text)?.[1] ?? text.match(/(?<=as \$)\w+/g) ?? [],
  );
  return new Set([..."123456789", ...bound]);
}

/** A value in single quotes, and a constant that starts with `~`. */
export function warnOfLiterals({ commands, names }: Scan, path: Path, { scope, report }: Place): void {
  const used = new Set(names);
  const key = path.at(-1);
  const home = [...used].find((name) => !namesValue(scope, name) && scope.vars.get(name)?.startsWith("~/"));
  if (home) report.warning(`${key} uses $${home}, whose ~ stays as written. In [vars], write \${HOME}`, ...path);
  if (!commands.some(({ literals }) => literals)) return;

  const isUnused = (position: number): boolean => {
    const aliases = scope.parameters[position - 1]?.names;
    return aliases !== undefined && ![String(position), "@", "*", ...aliases].some((name) => used.has(name));
  };
  // Another program may expand it, since a named value is in the environment too.
  const feedsCode = new Set(commands.filter(({ words }) => takesCode(words)).flatMap((one) => [one, one.pipedFrom]));
  for (const command of commands) {
    if (!command.literals || feedsCode.has(command)) continue;
    const bound = boundBy(command);
    for (const { text, isDocument } of command.literals) {
      for (const [, name = ""] of text.matchAll(/(?<!\\)\$\{?([1-9]|[a-z_]\w*)/g)) {
        const isNamed = (namesValue(scope, name) || scope.vars.has(name)) && !(isDocument && used.has(name));
        if (bound.has(name) || !(isNamed || isUnused(Number(name)))) continue;
        const message = isDocument
          ? "in a here-document with a quoted delimiter, where it stays as written. Remove the delimiter's quotes"
          : `in single quotes, where it stays as written. Close them around it: '…'"$${name}"'…'`;
        report.warning(`${key} has $${name} ${message}`, ...path);
        return;
      }
    }
  }
}

/** `read` fails on a last line that has no line break, so a loop leaves that line out. */
export function warnOfUnendedInput({ commands, script }: Scan, stdin: string | undefined, report: Report): void {
  if (!stdin || stdin.endsWith("\n") || /\|\|\s*(\[|test)|\bdone\s*</.test(script)) return;
  const loops = commands.some(
    ({ keyword, words, pipedFrom }) =>
      keyword === "while" &&
      words.find(({ text }) => !/^\w+=/.test(text))?.text === "read" &&
      (!pipedFrom || pipedFrom.words.map(({ text }) => text).join() === "cat"),
  );
  if (!loops) return;
  const spelling = stdin.length <= 40 && /^\$\{?\w+\}?$/.test(stdin) ? stdin : "…";
  report.warning(
    `stdin ends without a line break, so "while read" skips its last line. Write stdin = "${spelling}\\n"`,
    "stdin",
  );
}

/** Shell syntax in a text that no shell reads. `~` is left to the keys that know it. */
export function warnOfShellSyntax(text: string, { scope, hosts, report }: Place, ...path: Path): void {
  const key = path.filter((step) => typeof step === "string").join(".");
  const warn = (what: string, fix: string): void =>
    report.warning(`${key} has ${what}, which stays as written. ${fix}`, ...path);
  const inScript =
    path[0] === "filename" ? "Use a parameter, or a fixed name" : "Use it in a string exec, where a shell expands it";
  const variable = bareVariable(text, scope);
  const unescaped = text.replaceAll("$$", "");
  // ${HOME} is filled in here, and another host has its own.
  if (variable) warn(`$${variable}`, hosts.length === 0 && scope.env[variable] ? `Write \${${variable}}` : inScript);
  else if (path[0] === "stdin") return;
  else if (/\$\(\w/.test(unescaped)) warn("$(…)", inScript);
  else if (/\$\{\w+:?[-=]/.test(unescaped)) warn("${…:-…}", "Give the parameter a default");
  else if (/^~(\/|$)/.test(text) && path[0] !== "cwd" && (text !== "~" || path[0] === "env" || path.at(-1) === 1))
    warn("~", hosts.length === 0 ? "Write ${HOME}" : inScript);
}

/** An array runs without a shell. */
export function warnOfShellItems(items: string[], path: Path, place: Place): void {
  if (takesCode(items.map((text) => ({ text })))) return;
  const program = basename(items.find((item) => !/^(sudo|doas|-.*)$/.test(item)) ?? "");
  const isOperator = (item: string, at: number): boolean =>
    OPERATOR.test(item) && !TAKES_OPERATORS.test(program) && !/^(-[dFst]|--(?:delim|sep).*)$/.test(items[at - 1] ?? "");
  const isPattern = (item: string): boolean => TAKES_FILES.test(program) && /^[^-]/.test(item) && item.includes("*");
  const at = items.findIndex((item, index) => isOperator(item, index) || (index > 0 && isPattern(item)));
  if (at >= 0) {
    const what = isPattern(items[at] ?? "") ? "*" : items[at];
    place.report.warning(
      `${path.at(-1)} has ${what}, which means nothing without a shell. ${IN_A_STRING}`,
      ...path,
      at,
    );
  }
  for (const [index, item] of items.entries()) warnOfShellSyntax(item, place, ...path, index);
}
