/** TLS takes megabytes, so it loads only for an address that needs it. */
export function clientFor(url: string): Pick<typeof import("node:http"), "request" | "Agent"> {
  return /^https:/i.test(url) ? process.getBuiltinModule("node:https") : process.getBuiltinModule("node:http");
}
