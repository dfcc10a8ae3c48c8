import { setDefaultAutoSelectFamilyAttemptTimeout } from "node:net";

/**
 * How long each of a name's addresses but the last may take to connect. Node's own 250 ms gives up a slow IPv4 link for
 * an IPv6 address that has no route. This outlasts a slow link that also loses the first packet.
 */
const ATTEMPT_MS = 2500;

/** TLS takes megabytes, so it loads only for an address that needs it. */
export function clientFor(url: string): Pick<typeof import("node:http"), "request" | "Agent"> {
  // For the whole process, since the proxy libraries open sockets of their own.
  setDefaultAutoSelectFamilyAttemptTimeout(ATTEMPT_MS);
  return /^https:/i.test(url) ? process.getBuiltinModule("node:https") : process.getBuiltinModule("node:http");
}
