// Calls to the clients' routes.
import { freePort, rig, until } from "./rig.ts";

export const tokenOf = (name) => `token-of-${name}-0123456789`;

export const client = (name, more = "") => `[clients.${name}]\ntoken = "${tokenOf(name)}"\n${more}\n`;

export const listenOn = (port) => `[listen]\nport = ${port}\ntoken = "${tokenOf("listen")}"\n`;

export function caller(port, name) {
  async function send(method, path, body, { headers, signal } = {}) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      signal,
      headers: {
        ...(name && { authorization: `Bearer ${tokenOf(name)}` }),
        accept: "application/json, text/event-stream",
        "content-type": "application/json",
        // A connection that is kept would outlive a restart of the bot.
        connection: "close",
        ...headers,
      },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const json = /^(?:data: )?(\{.*)/m.exec(bytes.toString())?.[1];
    const isText = !response.headers.get("content-type")?.startsWith("image/");
    return { code: response.status, headers: response.headers, bytes, body: isText && json && JSON.parse(json) };
  }
  const rpc = async (method, params) => (await send("POST", "/mcp", { jsonrpc: "2.0", id: 1, method, params })).body;
  return {
    send,
    rpc,
    run: (command, { key, wait, signal } = {}) =>
      send(
        "POST",
        `/run${wait === undefined ? "" : `?wait=${wait}`}`,
        { command },
        { signal, headers: key && { "idempotency-key": key } },
      ),
    get: (id, query = "") => send("GET", `/run/${id}${query}`),
    tools: async () => Object.fromEntries((await rpc("tools/list")).result.tools.map((tool) => [tool.name, tool])),
    async call(name, input) {
      const { result, error } = await rpc("tools/call", { name, arguments: input });
      return error ?? { ...result, ...result.structuredContent, text: result.content[0].text };
    },
  };
}

/** A bot with a [listen] port. `agent` calls as the client of that name. */
export async function rigWithClients(toml, options) {
  const port = await freePort();
  const bot = await rig(listenOn(port) + toml, options);
  return Object.assign(bot, {
    port,
    agent: caller(port, "agent"),
    as: (name) => caller(port, name),
    /** Waits for the chat's last message to have this text. */
    async sees(text, chat) {
      await until(() => bot.last(chat)?.text.includes(text), text);
      await bot.caughtUp();
      return bot.last(chat);
    },
  });
}
