import { once } from "node:events";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { openWriter } from "../packages/shared/src/database.ts";
import { readHealth } from "../packages/shared/src/health.ts";
import { telerun } from "./support/built.ts";
import { command, freePort, rig, until } from "./support/rig.ts";

const SAY = command("say", "echo $1", "regex = '(.*)'");

/** Announces a huge body and sends none of it. */
async function statusForHead(url, headers) {
  const outgoing = request(url, { method: "POST", headers: { "content-length": 5e9, ...headers } }).on(
    "error",
    () => {},
  );
  outgoing.flushHeaders();
  const [response] = await once(outgoing, "response");
  outgoing.destroy();
  return response.statusCode;
}

describe("notifications", () => {
  async function listening() {
    const port = await freePort();
    const bot = await rig(`[config]\nbroadcast_channels = ["@team"]\n[listen]\nport = ${port}\ntoken = "let-me-in"\n`);
    const url = `http://127.0.0.1:${port}/message`;
    const headers = { authorization: "Bearer let-me-in" };
    const post = async (body) =>
      (await fetch(url, { method: "POST", headers, body: typeof body === "string" ? body : JSON.stringify(body) }))
        .status;
    return { bot, url, headers, post };
  }

  test("a message is accepted once it is stored, stays text, and goes to the owner or to named chats alone", async () => {
    const { bot, post } = await listening();
    bot.world.chats.set(-1, { id: -1, type: "channel", username: "team" });
    bot.wire.fault = (method) => (method === "sendMessage" ? "drop" : undefined);
    expect(await post({ message: "<b>/say *hi*</b>" })).toBe(202);
    expect(await post({ message: "both", channels: ["@Team", 1001] })).toBe(202);
    expect(await post({ message: "no", channels: [1001, 666] })).toBe(403);
    for (const bad of ["{", { message: " " }, { text: "x" }, { message: "x", channels: [] }])
      expect(await post(bad)).toBe(400);
    await bot.stop();
    bot.wire.fault = undefined;
    await bot.start();
    await bot.idle();
    expect([bot.texts(), bot.texts(-1), bot.world.replies()[0].entities, bot.rows()]).toEqual([
      ["<b>/say *hi*</b>", "both"],
      ["both"],
      [],
      [],
    ]);
  });

  test("401 and 413 come before the body is read, and 429 when the outbox is full", async () => {
    const { bot, url, headers, post } = await listening();
    expect(await statusForHead(url, {})).toBe(401);
    expect(await statusForHead(url, { authorization: "Bearer wrong", expect: "100-continue" })).toBe(401);
    expect(await statusForHead(url, headers)).toBe(413);
    const chunked = await fetch(url, {
      method: "POST",
      headers,
      duplex: "half",
      body: ReadableStream.from([Buffer.alloc(2 ** 20 + 1)]),
    });
    expect(chunked.status).toBe(413);
    bot.bot.db.$client.exec(
      "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000) INSERT INTO outbox (chat, letter) SELECT 'stuck', '{}' FROM n",
    );
    expect(await post({ message: "x" })).toBe(429);
  });

  test("telerun send takes a text or standard input, and says when no bot answers", async () => {
    const { bot } = await listening();
    bot.configure((toml) => `${toml}[vars]\nunrelated = "\${NOT_SET_HERE}"\n`);
    expect((await telerun(["send", "- hello"], bot.env)).code).toBe(0);
    expect((await telerun(["send"], bot.env, "line\n".repeat(5000))).code).toBe(0);
    await bot.idle();
    expect(bot.world.replies()).toMatchObject([
      { text: "- hello" },
      {},
      { document: { file_name: "message.txt", file_size: 25_000 } },
    ]);
    await bot.stop();
    expect(await telerun(["send", "x"], bot.env)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("No bot answered"),
    });
  });
});

describe("webhook", () => {
  async function hooked(settings = "") {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}/hook`;
    const bot = await rig(`[config]\n${settings}\n${SAY}[webhook]\nurl = "${url}"\nport = ${port}\n`, {
      start: false,
      timing: { pollSeconds: 0.05 },
    });
    bot.world.server = { localDir: bot.dir };
    return { bot, url, health: () => readHealth(bot.dataDir).state };
  }

  test("it skips the backlog, has a secret, ignores a redelivery, and goes back to polling by itself", async () => {
    const { bot, url, health } = await hooked();
    bot.world.say("/say first");
    await bot.start();
    const update = bot.world.say("/say hi");
    await bot.idle();
    bot.world.updates.deliver(update);
    await bot.idle();
    expect([bot.world.webhook.secret.length, await statusForHead(url, {}), health()]).toEqual([43, 401, "ok"]);
    await bot.stop();
    bot.world.say("/say while away");
    await bot.start();
    await bot.stop();
    bot.configure(() => SAY);
    await bot.start();
    expect(await bot.ask("/say polled")).toBe("polled");
    expect(bot.outcomes()).toEqual(["/say skipped offline", "/say run", "/say skipped offline", "/say run"]);
  });

  test("it answers 2xx only once the update is stored, and health shows why not", async () => {
    const { bot, health } = await hooked();
    await bot.start();
    await until(() => bot.sql("SELECT 1 FROM state").length > 0);
    const other = openWriter(bot.dataDir).$client.exec("BEGIN IMMEDIATE");
    bot.world.say("/say hi");
    await until(() => health() === "storage");
    expect(bot.world.updates.pending).toHaveLength(1);
    other.close();
    await until(() => health() === "ok" && bot.texts().includes("hi"));
    bot.world.webhook.set(`${bot.apiRoot}/elsewhere`);
    await until(() => health() === "conflict");
  });

  test("what is delivered after a long outage is skipped", async () => {
    const { bot, health } = await hooked('stale_after = "100ms"');
    await bot.start();
    bot.wire.fault = () => "drop";
    await until(() => health() === "offline");
    await sleep(200);
    bot.world.say("/say old");
    bot.wire.fault = undefined;
    await until(() => health() === "ok");
    expect(await bot.ask("/say new")).toContain("new");
    expect(bot.outcomes()).toEqual(["/say skipped offline", "/say run"]);
  });
});
