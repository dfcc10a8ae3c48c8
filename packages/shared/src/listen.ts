import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf, messageOf, UserError } from "./errors.ts";

export function hostAndPort(host: string, port: number): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** Starts a server and gives its address. `setting` names what to change if the port cannot be had. */
export async function listen(server: Server, host: string, port: number, setting: string): Promise<string> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const cause = codeOf(error) === "EADDRINUSE" ? "another program has that port" : messageOf(error);
    throw new UserError(`Cannot listen on ${host}:${port}: ${cause}. Change ${setting}.`);
  }
  return `http://${hostAndPort(host, (server.address() as AddressInfo).port)}`;
}

export async function closeServer(server: Server): Promise<void> {
  server.close().closeAllConnections();
  await once(server, "close");
}
