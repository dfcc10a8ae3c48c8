// How a request logs in, and which certificates it trusts.
import { resolve } from "node:path";
import type { HttpRequest } from "../model/request.ts";
import { fill, keysOf } from "../values/template.ts";
import { readCertificates } from "./certificates.ts";
import { inHome } from "./hosts.ts";
import type { Path, Report } from "./problems.ts";
import type { RequestTable } from "./request-schema.ts";
import { compileTemplate, expand, type Scope } from "./scope.ts";

export function compileAuth(table: RequestTable, path: Path, scope: Scope, report: Report): HttpRequest["auth"] {
  if (!table.auth) return undefined;
  const refuse = (why: string): void => report.error(`${path.at(-1)}.auth ${why}`, ...path, "auth");
  const user = compileTemplate(table.auth.user, scope, report, ...path, "auth", "user");
  const password = compileTemplate(table.auth.password, scope, report, ...path, "auth", "password");
  const [name = "", secret = ""] = [user, password].map((template) => fill(template, new Map()));
  if (/[\0-\x1f\x7f:]/.test(name)) refuse("has a user with a colon or a line break, which HTTP cannot carry");
  if (Object.keys(table.headers).some((header) => /^authorization$/i.test(header)))
    refuse("cannot go with an Authorization header. Keep one");
  if (keysOf(password).length === 0) scope.secrets.add(secret);
  if (keysOf([...user, ...password]).length === 0)
    scope.secrets.add(Buffer.from(`${name}:${secret}`).toString("base64"));
  return { user, password };
}

/** A relative `ca` starts at `dir`. */
export function compileTrust(
  { ca, insecure }: RequestTable,
  path: Path,
  dir: string,
  scope: Scope,
  report: Report,
): HttpRequest["trust"] {
  const name = path.at(-1);
  if (insecure && ca !== undefined) report.error(`${name} has ca and insecure. Keep one`, ...path, "insecure");
  else if (insecure) {
    report.warning(
      `${name}.insecure lets anyone on the way read and change this request. Name the server's certificate in ca instead`,
      ...path,
      "insecure",
    );
  }
  if (insecure) return "any";
  if (ca === undefined) return undefined;
  const constants = { ...scope, parameters: [], names: [], whyCount: "a value cannot choose the certificate" };
  const file = expand(ca, constants, report, ...path, "ca");
  const certificates = file ? readCertificates(resolve(dir, inHome(file, scope.env.HOME))) : [];
  if (typeof certificates !== "string") return certificates;
  report.error(`${name}.ca ${certificates}`, ...path, "ca");
  return undefined;
}
