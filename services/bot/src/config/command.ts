import type { Compile } from "../values/pattern.ts";
import { compileExec } from "./exec.ts";
import { findHosts } from "./hosts.ts";
import type { Action, Command, Host, Parameter } from "./model.ts";
import { compileParameters, compilePattern, isFree, placeGroups } from "./parameters.ts";
import { compilePeople, type Roles } from "./people.ts";
import { plural, type Report } from "./problems.ts";
import type { CommandBlock, File } from "./schema.ts";
import { compileTemplate, type Scope } from "./scope.ts";

/** What a command may refer to elsewhere in the file. */
export interface Surroundings {
  file: File;
  constants: Scope;
  hosts: ReadonlyMap<string, Host>;
  roles: Roles;
  compile: Compile;
}

export function commandName(written: string): string {
  return written.trim().replace(/^\//, "").normalize("NFKC").toLowerCase();
}

function scopeOf(parameters: Parameter[], whyCount: string, constants: Scope): Scope {
  const keys = (chosen: (parameter: Parameter) => boolean): string[] =>
    parameters.flatMap((parameter, index) => (chosen(parameter) ? [String(index + 1), ...parameter.names] : []));
  return {
    ...constants,
    count: parameters.length,
    whyCount,
    names: parameters.flatMap(({ names }) => names),
    free: keys(isFree),
  };
}

function usageOf(name: string, block: CommandBlock, parameters: Parameter[]): string {
  const shown = (block.parameters.length > 0 ? parameters.slice(0, block.parameters.length) : []).map(
    ({ label, type, fallback }) => (type !== "group" && fallback !== undefined ? `[${label}]` : `<${label}>`),
  );
  return [`/${name}`, ...(shown.length === 0 && block.regex ? [`<${block.regex}>`] : shown)].join(" ");
}

/** `ordinal` counts the earlier blocks of the same name. */
export function compileCommand(
  block: CommandBlock,
  ordinal: number,
  around: Surroundings,
  report: Report,
): Command | undefined {
  const { file, compile, roles } = around;
  const name = commandName(block.command);
  if (!/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]{0,63}$/u.test(name)) {
    report.error("the name must be one word of up to 64 letters, digits, _ and -", "command");
  }
  const [regexPattern, triggerPattern] = (["regex", "trigger"] as const).map((key) =>
    compilePattern(block[key], compile, report, key),
  );
  if ((block.regex !== undefined && !regexPattern) || (block.trigger !== undefined && !triggerPattern))
    return undefined;

  const parameters = compileParameters(block, compile, report);
  const usage = usageOf(name, block, parameters);
  const [regex, trigger] = [regexPattern, triggerPattern].map((pattern) => pattern && placeGroups(pattern, parameters));
  // What the regex checks is never asked for, since an answer would get around the regex.
  for (const place of regex?.places ?? []) (parameters[place] as Parameter).fallback ??= "";
  const placed = [...(regex?.places ?? []), ...(trigger?.places ?? [])];
  while (parameters.at(-1)?.type === "group" && !placed.includes(parameters.length - 1)) parameters.pop();

  const whyCount = regex
    ? `regex has ${plural(regex.places.length, "group")}`
    : `the command has ${plural(parameters.length, "parameter")}`;
  const scope = scopeOf(parameters, whyCount, around.constants);
  const site = { scope, shell: file.config.shell, hosts: findHosts(block.host, around.hosts, report), report };
  for (const [index, entry] of block.parameters.entries()) {
    if (typeof entry === "string" || entry.options_exec === undefined) continue;
    const earlier = scopeOf(
      parameters.slice(0, index),
      `only ${plural(index, "value")} come before it`,
      around.constants,
    );
    const listing = { ...site, scope: earlier, hosts: site.hosts.slice(0, 1) };
    // The block's folder and environment apply, as far as they do not need a later answer.
    const isKnown = (text: string): boolean =>
      !/\$\{?\d/.test(text) &&
      scope.names.every((n) => earlier.names.includes(n) || !new RegExp(`\\$\\{?${n}\\b`).test(text));
    const setting = {
      cwd: block.cwd && isKnown(block.cwd) ? block.cwd : undefined,
      env: Object.fromEntries(Object.entries(block.env).filter(([, text]) => isKnown(text))),
    };
    (parameters[index] as Parameter).source = compileExec(
      entry.options_exec,
      ["parameters", index, "options_exec"],
      setting,
      listing,
    );
  }
  if (block.exec === undefined) {
    report.error('there is nothing to run. Add exec = "…"');
    return undefined;
  }
  const action: Action = compileExec(block.exec, ["exec"], block, site);
  if (block.approvers?.length === 0)
    report.error("approvers is empty, so nobody could approve. Name someone, or remove the key", "approvers");
  if (file.access.public && !block.allow && parameters.some((parameter) => isFree(parameter) && !parameter.source)) {
    report.warning(
      "with public = true, anyone on Telegram can give this command free text. Give it an allow list, or typed parameters",
    );
  }
  return {
    key: `${name} ${ordinal}`,
    definition: JSON.stringify(block),
    name,
    usage,
    description: block.description ?? "",
    hidden: block.hidden,
    regex,
    trigger,
    parameters,
    action,
    timeout: block.timeout ?? file.config.timeout,
    parallel: block.parallel ?? Number.POSITIVE_INFINITY,
    rate: block.rate_limit,
    allow: block.allow && compilePeople(block.allow, roles, report, "allow"),
    confirm: block.confirm,
    approvers: block.approvers && compilePeople(block.approvers, roles, report, "approvers"),
    format: block.format,
    filename: block.filename === undefined ? undefined : compileTemplate(block.filename, scope, report, "filename"),
  };
}
