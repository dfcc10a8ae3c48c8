import { messageOf } from "@telerun/shared/errors";
import type { Compile, Pattern } from "../values/pattern.ts";
import { compileExec } from "./exec.ts";
import { findHosts } from "./hosts.ts";
import type { Command, Host } from "./model.ts";
import type { Path, Report } from "./problems.ts";
import type { CommandBlock, File } from "./schema.ts";
import { type Scope, VALUE_NAME, VALUE_NAME_RULE } from "./scope.ts";

/** What a command may refer to elsewhere in the file. */
export interface Surroundings {
  file: File;
  constants: Scope;
  hosts: ReadonlyMap<string, Host>;
  compile: Compile;
}

export function commandName(written: string): string {
  return written.trim().replace(/^\//, "").normalize("NFKC").toLowerCase();
}

export function compilePattern(
  source: string | undefined,
  compile: Compile,
  report: Report,
  ...path: Path
): Pattern | undefined {
  if (source === undefined) return undefined;
  // In double quotes, TOML turns `\b` into a backspace without complaint.
  if (source.includes("\b"))
    report.error(`${path.at(-1)} holds a backspace. For \\b, put the pattern in single quotes`, ...path);
  try {
    const pattern = compile(source);
    for (const name of pattern.groups) {
      if (name && !VALUE_NAME.test(name)) report.error(`group name "${name}" ${VALUE_NAME_RULE}`, ...path);
    }
    return pattern;
  } catch (error) {
    report.error(`${path.at(-1)} is not a Rust regex: ${messageOf(error)}`, ...path);
    return undefined;
  }
}

export function plural(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

export function compileCommand(
  block: CommandBlock,
  ordinal: number,
  around: Surroundings,
  report: Report,
): Command | undefined {
  const name = commandName(block.command);
  if (!/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]{0,63}$/u.test(name)) {
    report.error("the name must be one word of up to 64 letters, digits, _ and -", "command");
  }
  const regex = compilePattern(block.regex, around.compile, report, "regex");
  if (block.regex !== undefined && !regex) return undefined;
  const parameters = block.parameters.map((label) => ({ label }));
  const count = regex?.groups.length ?? parameters.length;
  const scope: Scope = {
    ...around.constants,
    count,
    whyCount: regex ? `regex has ${plural(count, "group")}` : `the command has ${plural(count, "parameter")}`,
    names: regex?.groups.filter((group) => group !== null) ?? [],
    free: [],
  };
  scope.free = [...scope.names, ...Array.from({ length: count }, (_, index) => String(index + 1))];
  if (block.exec === undefined) {
    report.error('there is nothing to run. Add exec = "…"');
    return undefined;
  }
  const action = compileExec(block.exec, ["exec"], block, {
    scope,
    shell: around.file.config.shell,
    hosts: findHosts(block.host, around.hosts, report),
    report,
  });
  return {
    name,
    description: block.description ?? "",
    regex,
    parameters,
    action,
    timeout: block.timeout ?? around.file.config.timeout,
    key: `${name} ${ordinal}`,
    parallel: block.parallel ?? Number.POSITIVE_INFINITY,
    rate: block.rate_limit,
    format: block.format,
  };
}
