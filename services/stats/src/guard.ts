import { isIP } from "node:net";
import { sameSecret } from "@telerun/shared/secret";
import type { MiddlewareHandler } from "hono";
import { problem } from "./problem.ts";

export const OPEN_ROUTES = ["/healthz", "/livez"];

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
};

function presentedToken(authorization: string): string {
  const [, scheme = "", value = ""] = /^(\w+) +(.*)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === "basic")
    return Buffer.from(value, "base64")
      .toString()
      .replace(/^[^:]*:/, "");
  return scheme.toLowerCase() === "bearer" ? value : "";
}

/** DNS rebinding needs a name that a stranger can own. An address, a bare name and a private suffix are none. */
function isOwnName(host: string): boolean {
  const name = host.toLowerCase().replace(/:\d+$/, "");
  return isIP(name.replace(/^\[|\]$/g, "")) !== 0 || /^[\w-]+$|\.(localhost|local|lan|internal|home\.arpa)$/.test(name);
}

/** Decides who gets an answer, and sets the headers that every answer has. */
export function guard(token: string | undefined): MiddlewareHandler {
  return async (c, next) => {
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
    if (OPEN_ROUTES.includes(c.req.path)) return next();
    if (token && !sameSecret(presentedToken(c.req.header("authorization") ?? ""), token)) {
      c.header("www-authenticate", 'Basic realm="telerun", charset="UTF-8"');
      return problem(c, 401, "unauthorized", "Send STATS_TOKEN as a Bearer token, or as the password of Basic auth.");
    }
    if (!token && !isOwnName(c.req.header("host") ?? "")) {
      return problem(
        c,
        403,
        "forbidden_host",
        "Without STATS_TOKEN, stats answers only to an IP address or a local name. Set STATS_TOKEN to use this one.",
      );
    }
    return next();
  };
}
