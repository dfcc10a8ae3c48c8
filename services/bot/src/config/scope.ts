import { fill, parseTemplate, type Template } from "../values/template.ts";
import type { Env } from "./model.ts";
import { didYouMean, type Path, type Report } from "./problems.ts";

export const VALUE_NAME = /^[a-z_][a-z0-9_]*$/;
export const VALUE_NAME_RULE = "must be lower-case letters, digits and _, and not start with a digit";

/** What `$…` can mean in one place of the config. */
export interface Scope {
  env: Env;
  vars: ReadonlyMap<string, string>;
  /** How many values there are, and the end of a sentence that says why. */
  count: number;
  whyCount: string;
  names: string[];
  /** The keys of values that a user may word freely. */
  free: string[];
}

export function constantScope(env: Env, vars: Scope["vars"] = new Map()): Scope {
  return { env, vars, count: 0, whyCount: "there are no values here", names: [], free: [] };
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
      const isKnown = Number(name) >= 1 && Number(name) <= scope.count;
      return isKnown ? undefined : refuse(`$${name}, but ${scope.whyCount}. For a dollar sign, write $$`);
    }
    if (scope.names.includes(name)) return undefined;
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
