import { commandName } from "../matching/names.ts";
import type { Client } from "../model/client.ts";
import type { Config } from "../model/config.ts";
import { compilePeople } from "./people.ts";
import type { Report } from "./problems.ts";
import { expand } from "./scope.ts";
import type { Surroundings } from "./surroundings.ts";

export function compileClients(
  { file, constants, roles }: Surroundings,
  _config: Pick<Config, "commands" | "listen" | "alerts" | "webhook">,
  report: Report,
): Config["clients"] {
  const clients = new Map<string, Client>();
  for (const [name, table] of Object.entries(file.clients)) {
    const token = expand(table.token, constants, report, name, "token");
    constants.secrets.add(token);
    const [run, ask] = [new Set(table.run.map(commandName)), new Set(table.ask.map(commandName))];
    const approvers = compilePeople(table.approvers, roles, report, name, "approvers");
    clients.set(name, {
      name,
      token,
      run,
      ask,
      approvers,
      chats: table.chats,
      history: table.history,
      rate: table.rate_limit,
    });
  }
  return clients;
}
