import { rig } from "./rig.ts";
import { webServer } from "./servers.ts";

export const http = (name, request, more = "") =>
  `[[command]]\ncommand = "${name}"\nrequest = { ${request} }\n${more}\n`;
export const ANY = "regex = '<(.*)>'";

/** A bot whose `$site` is a server with these routes, and whose `$host` is that server's host and port. */
export async function site(routes, toml, options) {
  const server = await webServer(routes);
  const bot = await rig(`[vars]\nsite = "${server.url}"\nhost = "${new URL(server.url).host}"\n${toml}`, options);
  return Object.assign(bot, { requests: server.requests });
}
