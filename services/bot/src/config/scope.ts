import { fill, parseTemplate, type Template } from "../values/template.ts";
import type { Env, Parameter } from "./model.ts";
import { didYouMean, type Path, type Report } from "./problems.ts";

/** Each machine gives a command its own. */
export const BASE_VARIABLES = ["PATH", "HOME", "USER", "LANG", "TZ"];

export const VALUE_NAME = /^[a-z_][a-z0-9_]*$/;
export const VALUE_NAME_RULE = "must be lower-case letters, digits and _, and not start with a digit";

/** What `$…` can mean in one place of the config. */
export interface Scope {
  env: Env;
  vars: ReadonlyMap<string, string>;
  /** Filled as the file is read: the texts that came from the environment, and those that must never be shown. */
  fromEnv: Set<string>;
  secrets: Set<string>;
  parameters: Parameter[];
  /** The end of a sentence that says why there are only so many. */
  whyCount: string;
  names: string[];
  /** The keys of values that a user may word freely. */
  free: string[];
}

export function constantScope(env: Env, vars: Scope["vars"] = new Map()): Scope {
  return {
    env,
    vars,
    fromEnv: new Set(),
    secrets: new Set(),
    parameters: [],
    whyCount: "there are no values here",
    names: [],
    free: [],
  };
}

/** Whether a user can word the value freely. */
export function isFree({ type, options }: Parameter): boolean {
  return type !== "int" && type !== "number" && !options;
}

export function valueScope(parameters: Parameter[], whyCount: string, constants: Scope): Scope {
  const free = parameters.flatMap((parameter, index) =>
    isFree(parameter) ? [String(index + 1), ...parameter.names] : [],
  );
  return { ...constants, parameters, whyCount, names: parameters.flatMap(({ names }) => names), free };
}

/** Parses the template at `path`, and reports each name in it that means nothing. */
export function compileTemplate(source: string, scope: Scope, report: Report, ...path: Path): Template {
  const where = path.filter((step) => typeof step === "string").join(".");
  const refuse = (message: string): string => {
    report.error(`${where} uses ${message}`, ...path);
    return "";
  };
  return parseTemplate(source, (name) => {
    if (/^\d/.test(name)) {
      const isKnown = Number(name) >= 1 && Number(name) <= scope.parameters.length;
      return isKnown ? undefined : refuse(`$${name}, but ${scope.whyCount}. For a dollar sign, write $$`);
    }
    if (scope.names.includes(name)) return undefined;
    if (name === "TELEGRAM_BOT_TOKEN" && where !== "token")
      return refuse("the bot's token, which a command never gets. Remove it");
    if (!VALUE_NAME.test(name) && scope.env[name] && !BASE_VARIABLES.includes(name)) scope.fromEnv.add(scope.env[name]);
    if (!VALUE_NAME.test(name))
      return (
        scope.env[name] ||
        refuse(`\${${name}}, which is not set. Set it in the environment, or in secrets.env beside the config`)
      );
    const hint = didYouMean(name, [...scope.names, ...scope.vars.keys()]);
    return (
      scope.vars.get(name) ??
      refuse(`$${name}, which is no parameter, group or var${hint}. For a dollar sign, write $$`)
    );
  });
}

export function expand(source: string, scope: Scope, report: Report, ...path: Path): string {
  return fill(compileTemplate(source, scope, report, ...path), new Map());
}
