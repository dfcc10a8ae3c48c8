// The user and password in an address. They are found in the text as written, before `${NAME}` can bring in a / or a #.

import type { UrlTemplate } from "../model/request.ts";
import type { Template } from "../model/values.ts";
import { fill, parseTemplate } from "../values/template.ts";
import { decodeLogin } from "../values/url.ts";
import type { Path, Report } from "./problems.ts";
import { compileTemplate, type Scope } from "./scope.ts";

/** As written, where a reference holds no / or @. */
const WITH_LOGIN = /^([^/?#]*:\/\/)([^/?#\\]*)(@.*)$/s;

/** Replaces each var by its own text as written, since one may hold the start of the address, login and all. */
function unfold(source: string, vars: Record<string, string>, scope: Scope): string {
  const write = (part: Template[number]): string =>
    typeof part === "string" ? part.split("$").join("$$") : `\${${part.key}}`;
  const partsOf = (text: string): Template => parseTemplate(text, () => undefined);
  const isShadowed = (part: Template[number]): boolean => typeof part !== "string" && scope.names.includes(part.key);
  return partsOf(source)
    .flatMap((part) => {
      if (typeof part === "string" || isShadowed(part) || !Object.hasOwn(vars, part.key)) return [part];
      const inner = partsOf(vars[part.key] ?? "");
      return inner.some(isShadowed) ? [part] : inner;
    })
    .map(write)
    .join("");
}

function findLogin(source: string, vars: Record<string, string>, scope: Scope): string[] | undefined {
  let text = source;
  // Deep enough for any real file, and an end for a var that names itself.
  for (let depth = 0; depth < 4 && !WITH_LOGIN.test(text) && text.length < 10_000; depth++)
    text = unfold(text, vars, scope);
  return WITH_LOGIN.exec(text)?.slice(1);
}

function encodeConstant(text: string): string {
  const [, user = "", password] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  return [user, ...(password === undefined ? [] : [password])]
    .map((part) => encodeURIComponent(decodeLogin(part).toWellFormed()))
    .join(":");
}

/**
 * Compiles an address whose login may hold any character. `vars` is [vars] as written. A choice with fixed options
 * stays a plain part of the address, as it may be anywhere before the path.
 */
export function compileAddress(
  source: string,
  vars: Record<string, string>,
  scope: Scope,
  report: Report,
  ...path: Path
): UrlTemplate {
  const whole = compileTemplate(source, scope, report, ...path);
  const pieces = findLogin(source, vars, scope);
  if (!pieces) return whole;
  const quiet = { ...report, error: (): void => {} };
  const [scheme = [], login = [], rest = []] = pieces.map((piece) => compileTemplate(piece, scope, quiet));
  // In "http://${BASE}@me", BASE may be a host and a path. All that follows a colon in one variable is a password.
  const before = fill(login, new Map());
  const holdsHost = (URL.parse(`http://${before}@host`)?.hostname ?? "host") !== "host";
  const written = pieces[1] ?? "";
  const isPassword = /:\$\{?\w+\}?$/.test(written) || (written.includes(":") && !before.endsWith("/"));
  if (holdsHost && !isPassword) return whole;

  const isFixed = (key: string): boolean =>
    scope.parameters.some(({ names, options }, at) => options && [String(at + 1), ...names].includes(key));
  const encoded = login.map((part) =>
    typeof part === "string" ? encodeConstant(part) : { ...part, inLogin: !isFixed(part.key) },
  );
  const constants = login.filter((part) => typeof part === "string");
  for (const value of scope.fromEnv) {
    if (constants.some((text) => text.includes(value))) scope.secrets.add(value).add(decodeLogin(value));
  }
  return [...scheme, ...encoded, ...rest];
}

/** A login travels as Basic auth, and a server may echo that. */
export function maskLogin(address: string, { secrets }: Scope): void {
  const login = /^\w+:\/\/[^/?#]*@/.exec(address)?.[0];
  const { username = "", password = "" } = URL.parse(`${login}host`) ?? {};
  if (username || password)
    secrets.add(Buffer.from(`${decodeLogin(username)}:${decodeLogin(password)}`).toString("base64"));
}
