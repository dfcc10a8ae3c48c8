import { findInterpreters } from "../values/interpreters.ts";
import { quoteValues, type Scan } from "../values/script.ts";
import { keysOf, type Template } from "../values/template.ts";
import type { Exec, Host } from "./model.ts";
import { didYouMean, type Path, type Report } from "./problems.ts";
import type { CommandBlock } from "./schema.ts";
import { BASE_VARIABLES, compileTemplate, type Scope, VALUE_NAME } from "./scope.ts";

/** These describe the machine or the shell, so another host has its own. */
const SHELL_VARIABLES = [
  ...BASE_VARIABLES,
  "HOSTNAME",
  "IFS",
  "LOGNAME",
  "OLDPWD",
  "PPID",
  "PWD",
  "RANDOM",
  "SHELL",
  "TMPDIR",
  "UID",
];

type Program = Pick<Exec, "argv" | "isScript" | "env">;

type Setting = Pick<CommandBlock, "cwd" | "env"> & { stdin?: string };

export interface Site {
  scope: Scope;
  shell: string;
  hosts: Host[];
  report: Report;
}

/** `source` is the value at `path`; the block gives the folder and environment that it runs in. */
export function compileExec(source: string | string[], path: Path, block: Setting, site: Site): Exec {
  const { scope, report } = site;
  const template = (text: string | undefined, ...at: Path): Template | undefined =>
    text === undefined ? undefined : compileTemplate(text, scope, report, ...at);
  if (typeof source === "string" && /\$\{?TELEGRAM_BOT_TOKEN\b/.test(source)) {
    report.error("a command never gets the bot's token. Remove TELEGRAM_BOT_TOKEN", ...path);
  }
  const program =
    typeof source === "string" ? compileScript(source, path, block, site) : compileArray(source, path, site);
  for (const [name, value] of Object.entries(block.env)) {
    if (!/^[A-Za-z_]\w*$/.test(name)) report.error(`env name "${name}" must be letters, digits and _`, "env", name);
    program.env.push([name, template(value, "env", name) ?? []]);
  }
  return {
    kind: "exec",
    ...program,
    hosts: site.hosts,
    cwd: template(block.cwd, "cwd"),
    stdin: template(block.stdin, "stdin"),
  };
}

function compileScript(source: string, path: Path, block: Setting, site: Site): Program {
  const { scope, shell, report } = site;
  const known = [...scope.names, ...scope.vars.keys()];
  const scan = quoteValues(source, (name) => known.includes(name));
  // A function or `set` gives the positions other contents.
  const ownPositions = /\w\s*\(\s*\)|\bset\s+(--|[^-+\s])/.test(source);
  for (const name of new Set(scan.names)) {
    if (Number(name) > scope.parameters.length && !ownPositions)
      report.error(`${path.at(-1)} uses $${name}, but ${scope.whyCount}`, ...path);
    const isSetHere = name in block.env || new RegExp(`(?<![\\w$]|\\$\\{)${name.replace("*", "\\*")}\\b`).test(source);
    const isUnsetSecret =
      /^[A-Z]/.test(name) &&
      source.includes(`\${${name}}`) &&
      !scope.env[name] &&
      !/^(TELERUN|BASH)_/.test(name) &&
      !SHELL_VARIABLES.includes(name);
    if (
      ((VALUE_NAME.test(name) && !known.includes(name)) || (isUnsetSecret && site.hosts.length === 0)) &&
      !isSetHere
    ) {
      report.warning(`${path.at(-1)} uses $${name}, which nothing sets${didYouMean(name, known)}`, ...path);
    }
  }
  warnOfInterpreters(scan, path, site);

  const env: Program["env"] = [];
  const own = site.hosts.length > 0 ? SHELL_VARIABLES : BASE_VARIABLES;
  for (const name of new Set(source.match(/\w+/g))) {
    const inherited = /^[A-Z]/.test(name) && !own.includes(name) && new RegExp(`\\$\\{?#?${name}\\b`).test(source);
    const constant = inherited ? scope.env[name] : scope.vars.get(name);
    if (scope.names.includes(name)) env.push([name, [{ key: name }]]);
    else if (constant !== undefined) env.push([name, [constant]]);
  }
  const positions = scope.parameters.map((_, index) => [{ key: String(index + 1) }]);
  return { argv: [[shell], ["-c"], [scan.script], ["sh"], ...positions], isScript: true, env };
}

function compileArray(source: string[], path: Path, site: Site): Program {
  if (!source[0]) site.report.error(`${path.at(-1)} must start with a program, as in ["df", "-h"]`, ...path);
  const argv = source.map((item, index) => compileTemplate(item, site.scope, site.report, ...path, index));
  const words = argv.map((template, index) => ({ text: source[index] ?? "", names: keysOf(template) }));
  warnOfInterpreters({ commands: [{ words, input: [] }], arithmetic: [] }, path, site);
  return { argv, isScript: false, env: [] };
}

function warnOfInterpreters(scan: Pick<Scan, "commands" | "arithmetic">, path: Path, { scope, report }: Site): void {
  const free = scope.free.length > 0 ? [...scope.free, "@", "*"] : [];
  for (const interpreter of findInterpreters(scan, free)) {
    const fix = "Pass it as a plain argument, or limit it to a number or to fixed options";
    report.warning(`${path.at(-1)} hands a user's text to ${interpreter}, where it can run as code. ${fix}`, ...path);
  }
}
