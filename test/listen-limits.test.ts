// The limits of the [listen] port that take many requests, or a large one, to reach.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { alerting, TOKEN } from "./support/alerts.ts";
import { client, rigWithClients } from "./support/clients.ts";
import { ApiError, command, until, waitFor } from "./support/rig.ts";

// The sandbox counts as a self-hosted server, whose limit is 2,000 MB.
vi.mock("../services/bot/src/model/hosted.ts", async (original) => ({
  ...(await original()),
  fileLimits: () => ({ upload: 2 * 2 ** 20, download: 2 * 2 ** 20 }),
}));

const spooled = (bot) => readdirSync(join(bot.dataDir, "spool"));

test.each([
  ["a bare body", {}, "", ""],
  [
    "a form",
    { "content-type": "multipart/form-data; boundary=b" },
    '--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\n',
    "\r\n--b--\r\n",
  ],
])(
  "%s of no stated length is taken up to the limit, and one byte more leaves nothing",
  async (_, headers, start, end) => {
    const bot = await alerting("[alerts.disk]\n");
    const post = (size) => bot.post("/disk", new Blob([start, "a".repeat(size), end]).stream(), headers);
    expect(await post(2 * 2 ** 20 + 1)).toMatchObject({ status: 413, error: { code: "too_large" } });
    expect([spooled(bot), bot.sql("SELECT 1 FROM alerts")]).toEqual([[], []]);
    expect((await post(2 * 2 ** 20)).status).toBe(200);
  },
);

test("100 files wait out an outage, and past them only a text is taken", async () => {
  const bot = await alerting("[alerts.disk]\n");
  bot.wire.fault = (method) => (method.startsWith("send") ? new ApiError(502, "Bad Gateway") : undefined);
  const post = () => bot.post("/disk", "a line", { filename: "log.txt" });
  for (let count = 0; count < 100; count++) expect((await post()).status).toBe(200);
  expect(await post()).toMatchObject({ status: 429, why: "100 files are waiting for Telegram already." });
  expect(spooled(bot)).toHaveLength(100);
  expect((await bot.post("/disk", "a text")).status).toBe(200);
});

test("100 waits are open at most, over all clients, and each gets its answer", async () => {
  const names = ["a", "b", "c", "d", "e", "f"];
  const clients = names.map((name) => client(name, 'run = ["slow"]\nhistory = true')).join("");
  const bot = await rigWithClients(clients + command("slow", waitFor("go")));
  const { id } = (await bot.as("a").run("/slow", { wait: 0 })).body;
  const refused = [];
  // 17 each, which is under a client's own limit.
  const waits = names.flatMap((name) => Array.from({ length: 17 }, () => bot.as(name).get(id)));
  for (const wait of waits) wait.then(({ code, body }) => code === 429 && refused.push(body.error.code));
  await until(() => refused.length >= 2);
  expect((await bot.as("f").run("/slow")).code).toBe(429);
  bot.touch("go");
  expect((await Promise.all(waits)).filter(({ code }) => code === 200)).toHaveLength(100);
  expect(refused).toEqual(["too_many_waits", "too_many_waits"]);
  expect(bot.rows()).toHaveLength(1);
});

test("a form's file that is refused part way gets the true reason", async () => {
  const bot = await alerting("[alerts.disk]\n");
  const form = new FormData();
  form.append("f", new Blob([Buffer.alloc(2 ** 18), TOKEN, Buffer.alloc(2 ** 20)]), "dump.bin");
  expect(await bot.post("/disk", form)).toMatchObject({ status: 400, why: expect.stringContaining("holds a secret") });
  expect(spooled(bot)).toEqual([]);
});
