// The least that a Node bot can do: poll, run, reply. No libraries, history or checks.
import { execFile } from "node:child_process";
import { request } from "node:http";

interface Update {
  update_id: number;
  message: { text: string; chat: { id: number } };
}

function call<T>(method: string, params: object): Promise<T> {
  const url = `${process.env.TELEGRAM_API_ROOT}/bot${process.env.TELEGRAM_BOT_TOKEN}/${method}`;
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { method: "POST", headers: { "content-type": "application/json" } }, (response) => {
      let body = "";
      response.on("data", (chunk) => {
        body += chunk;
      });
      response.on("end", () => resolve(JSON.parse(body).result));
    });
    outgoing.on("error", reject).end(JSON.stringify(params));
  });
}

async function poll(): Promise<void> {
  for (let offset = 0; ; ) {
    for (const { update_id, message } of await call<Update[]>("getUpdates", { offset, timeout: 25 })) {
      offset = update_id + 1;
      execFile("/bin/sh", ["-c", 'echo "$1"', "sh", message.text.slice(6)], (_, text) =>
        call("sendMessage", { chat_id: message.chat.id, text }),
      );
    }
  }
}

void poll();
