import { userInfo } from "node:os";
import { type Compile, loadRegexEngine } from "../values/pattern.ts";
import { commandName, compileCommand } from "./command.ts";
import { BASE_VARIABLES } from "./exec.ts";
import { compileHosts } from "./hosts.ts";
import { compileIdentity, tokenSecrets } from "./identity.ts";
import { compileKeyboards } from "./keyboards.ts";
import type { Command, Config, Env } from "./model.ts";
import { compileAccess, compileRoles } from "./people.ts";
import type { Report } from "./problems.ts";
import type { File } from "./schema.ts";
import { constantScope, expand, type Scope, VALUE_NAME, VALUE_NAME_RULE } from "./scope.ts";
import type { Validated } from "./validate.ts";

/** Checks what the schema cannot, and builds the config. The result is only fit to use if nothing was reported. */
export async function compileConfig(validated: Validated, dir: string, env: Env, report: Report): Promise<Config> {
  const { file, broken } = validated;
  const roles = compileRoles(file, report.at("roles"));
  const triggered: Command[] = [];
  const constants = compileVars(file, env, report.at("vars"));
  const identity = compileIdentity(file, constants, report);
  const hosts = compileHosts(file, dir, constants, report.at("hosts"));
  const compile = await regexEngineFor(file);
  const commands = new Map<string, Command[]>();
  for (const [index, block] of file.command.entries()) {
    const siblings = commands.get(commandName(block.command)) ?? [];
    commands.set(commandName(block.command), siblings);
    if (broken.has(`command.${index}`)) continue;
    const command = compileCommand(
      block,
      siblings.length,
      { file, constants, hosts, roles, compile },
      report.at("command", index),
    );
    if (!command) continue;
    if (siblings.some((earlier) => shadows(earlier, command))) {
      report.warning("this block never runs: an earlier one of the same name takes the same text", "command", index);
    }
    siblings.push(command);
    if (command.trigger) triggered.push(command);
  }
  const replyScope = { ...constants, count: 1, whyCount: "a response has only $1" };
  const responses = { ...file.responses };
  for (const key of Object.keys(responses) as (keyof File["responses"])[]) {
    responses[key] = responses[key]
      .split("$1")
      .map((piece) => expand(piece, replyScope, report.at("responses"), key))
      .join("$1");
  }
  return {
    dir,
    ...identity,
    settings: file.config,
    responses,
    commands,
    triggered,
    keyboards: compileKeyboards(validated, commands, compile, report.at("keyboard")),
    access: compileAccess(file, roles, report.at("access")),
    baseEnv: baseEnvironment(env),
    secrets: [...tokenSecrets(identity.token), ...tokenSecrets(file.config.token)],
  };
}

function compileVars(file: File, env: Env, report: Report): Scope {
  const vars = new Map<string, string>();
  const scope = constantScope(env, vars);
  for (const [name, value] of Object.entries(file.vars)) {
    if (!VALUE_NAME.test(name)) report.error(`the name "${name}" ${VALUE_NAME_RULE}`, name);
    vars.set(name, expand(value, scope, report, name));
  }
  return scope;
}

async function regexEngineFor(file: File): Promise<Compile> {
  if (/"(regex|trigger|pattern)":/.test(JSON.stringify(file))) return loadRegexEngine();
  return () => {
    throw new Error("the regex engine is not loaded");
  };
}

function shadows(earlier: Command, later: Command): boolean {
  return (
    !later.trigger &&
    earlier.regex?.pattern === later.regex?.pattern &&
    JSON.stringify(earlier.parameters) === JSON.stringify(later.parameters)
  );
}

function baseEnvironment(env: Env): Record<string, string> {
  const base: Record<string, string> = { PATH: "/usr/local/bin:/usr/bin:/bin", LANG: "C.UTF-8" };
  try {
    const { username, homedir } = userInfo();
    Object.assign(base, { USER: username, HOME: homedir });
  } catch {
    // A container can run as a uid that has no name.
  }
  for (const name of BASE_VARIABLES) if (env[name]) base[name] = env[name];
  return base;
}
