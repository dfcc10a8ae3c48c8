import { type IncomingMessage, request } from "node:http";
import { json } from "node:stream/consumers";
import { checkConfigFile } from "@telerun/bot/config/load";
import { formatProblem } from "@telerun/bot/config/problems";
import { describeError } from "@telerun/bot/telegram/client";
import { UserError } from "@telerun/shared/errors";
import { hostAndPort } from "@telerun/shared/listen";
import type { Invocation } from "../invocation.ts";

async function readInput(): Promise<string> {
  if (process.stdin.isTTY) console.error("Type the message, then press Ctrl-D.");
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > 2 ** 20)
      throw new UserError("The input is over the limit of 1 MB. Shorten it first, as with: tail -c 500000");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

export async function run({ words, configPath, env }: Invocation): Promise<number> {
  const { listen, problems } = await checkConfigFile(configPath, env);
  const errors = problems.filter(({ severity }) => severity === "error");
  if (!listen?.token && errors.length > 0)
    throw new UserError(errors.map((problem) => formatProblem(configPath, problem)).join("\n"));
  if (!listen)
    throw new UserError(`${configPath} has no [listen] table. Add one with a port and a token, and restart the bot.`);
  const message = words.length > 0 ? words.join(" ") : await readInput();
  // A script that had nothing to say has not failed.
  if (message.trim() === "") {
    console.error("The message is empty, so nothing was sent.");
    return 0;
  }
  const host = { "0.0.0.0": "127.0.0.1", "::": "::1" }[listen.interface] ?? listen.interface;
  const address = hostAndPort(host, listen.port);
  const headers = { authorization: `Bearer ${listen.token}`, "content-type": "application/json" };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(`http://${address}/message`, { method: "POST", headers, signal: AbortSignal.timeout(30_000) }, resolve)
      .on("error", (error) =>
        reject(
          new UserError(
            `No bot answered at ${address} (${describeError(error)}). Start it, or restart it if [listen] is new.`,
          ),
        ),
      )
      .end(JSON.stringify({ message }));
  });
  if (response.statusCode === 202) return 0;
  const { error } = (await json(response).catch(() => ({}))) as { error?: { message: string } };
  throw new UserError(
    `Not sent: ${error?.message ?? `${address} answered ${response.statusCode}, and is not telerun.`}`,
  );
}
