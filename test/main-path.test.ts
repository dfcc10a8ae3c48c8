import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import TelegramServer from "telegram-test-api";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, start, startBuiltBot, startBuiltStats, telerun } from "./support/built.ts";
import { command, freePort, scratch, stage, until } from "./support/rig.ts";

const HELLO = command("hello", "echo Hello $1 $2", `regex = '(\\w+) (\\w+)'`);

test("the built bot and stats show run, failed, invalid and skipped", async () => {
  const { env, world, texts } = await stage(HELLO + command("fail", "exit 3"));
  const stats = await startBuiltStats(env);
  expect(await stats.get("/api/v1/stats")).toMatchObject({ total: 0, success_rate: null });
  expect((await fetch(`${stats.url}/livez`)).status).toBe(200);
  expect((await fetch(`${stats.url}/healthz`)).status).toBe(503);

  world.say("/hello Too Early");
  const bot = await startBuiltBot(env);
  for (const text of ["/hello Ada Lovelace", "/fail", "/nope"]) world.say(text);
  await until(() => texts().length === 4);

  expect(texts()).toContain("Hello Ada Lovelace");
  expect(await stats.get("/api/v1/stats")).toMatchObject({
    total: 4,
    by_status: { run: 1, failed: 1, invalid: 1, skipped: 1, running: 0 },
    success_rate: 0.5,
  });
  expect((await stats.get("/api/v1/history")).items[2]).toMatchObject({
    command: "/hello",
    args: "Ada Lovelace",
    username: "owner",
    status: "run",
    tstamp: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/),
  });
  expect((await fetch(`${stats.url}/healthz`)).status).toBe(200);
  expect(bot.stdout).not.toContain("Lovelace");
  expect(await bot.stop()).toBe(0);
  expect((await fetch(`${stats.url}/healthz`)).status).toBe(503);
});

test("stats started after a clean stop serves the old rows, and new ones when the bot is back", async () => {
  const { env, world, texts } = await stage(HELLO);
  const bot = await startBuiltBot(env);
  world.say("/hello a b");
  await until(() => texts().length === 1);
  await bot.stop();
  const stats = await startBuiltStats(env);
  expect((await stats.get("/api/v1/stats")).total).toBe(1);
  await startBuiltBot(env);
  world.say("/hello c d");
  await expect.poll(async () => (await stats.get("/api/v1/stats")).by_status.run).toBe(2);
});

test("up with no token serves a chat page under a key, and stats, with a history of its own", async () => {
  const dir = scratch();
  const up = start(["up", "--port", "0"], { TELERUN_CONFIG: join(dir, "config.toml"), TELERUN_DATA: dir });
  const chat = await up.match(/Chat +(http:\/\/127\.0\.0\.1:\S+)/);
  const stats = await up.match(/Stats +(\S+)/);
  const say = (url) => fetch(url, { method: "POST", body: new URLSearchParams({ text: "/hello Ada Lovelace" }) });
  expect((await fetch(chat)).status).toBe(200);
  expect((await say(new URL("/0123/say", chat))).status).toBe(404);
  expect((await say(new URL("say", chat))).status).toBe(204);
  await expect.poll(async () => (await (await fetch(`${stats}/api/v1/stats`)).json()).by_status.run).toBe(1);
  expect(existsSync(join(dir, "telerun.db"))).toBe(false);
  expect(await up.stop()).toBe(0);
  await until(() =>
    fetch(stats).then(
      () => false,
      () => true,
    ),
  );
});

test("the bot works against telegram-test-api, a server that we did not write", async () => {
  const server = new TelegramServer({ port: await freePort(), host: "127.0.0.1" });
  await server.start();
  onTestFinished(() => server.stop());
  const { env } = await stage(HELLO);
  const bot = await startBuiltBot({ ...env, TELEGRAM_API_ROOT: server.config.apiURL });
  const client = server.getClient(env.TELEGRAM_BOT_TOKEN, { userId: 1001, chatId: 1001, timeout: 20_000 });
  await client.sendCommand(client.makeCommand("/hello Ada Lovelace"));
  expect((await client.getUpdates()).result[0].message.text).toBe("Hello Ada Lovelace");
  await bot.match(/"level":"warn".*command menu/);
});

test("stats loads none of the bot's code", async () => {
  const hook =
    "data:text/javascript,import {registerHooks} from 'node:module';registerHooks({load(u,c,n){console.error(u);return n(u,c)}})";
  const stats = await startBuiltStats({ TELERUN_DATA: scratch(), NODE_OPTIONS: `--import="${hook}"` });
  const code = stats.stderr
    .match(/^file:.*\.js$/gm)
    .map((url) => readFileSync(new URL(url), "utf8"))
    .join("");
  expect(code).toContain("/api/v1/stats");
  for (const sign of ["getUpdates", "TomlError", "RRegex"]) expect(code).not.toContain(sign);
});

test("init writes the example privately, check passes it, and try runs each of its basics with no history", async () => {
  const dir = scratch();
  const env = { TELERUN_CONFIG: join(dir, "new/config.toml"), TELERUN_DATA: join(dir, "data") };
  expect((await telerun(["init"], env)).code).toBe(0);
  expect(statSync(env.TELERUN_CONFIG).mode & 0o777).toBe(0o600);
  expect(readFileSync(env.TELERUN_CONFIG, "utf8")).toBe(readFileSync(join(ROOT, "config/config.example.toml"), "utf8"));
  expect(await telerun(["check"], env)).toMatchObject({ code: 0, stderr: "" });
  expect(await telerun(["try", "/hello Ada Lovelace"], env)).toEqual({
    code: 0,
    stdout: "Hello Ada Lovelace\n",
    stderr: "",
  });
  for (const text of ["/uptime", "/disk", "/temperature", "/echo -n"])
    expect((await telerun(["try", text], env)).code).toBe(0);
  expect(await telerun(["try", "/hello x"], env)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("<First name>"),
  });
  expect(existsSync(env.TELERUN_DATA)).toBe(false);
});

test("check exits 1 on an error, and its JSON holds no secret", async () => {
  const bad = await stage("[config]\ntimout = 3\n");
  expect(await telerun(["check"], bad.env)).toMatchObject({
    code: 1,
    stderr: 'config.toml:2  [config]: unknown key "timout" (did you mean "timeout"?)\n',
  });
  const good = await stage(
    `[config]\ntoken = "123456:ABC"\n[vars]\napi_key = "hunter2"\nhook = "http://a/?token=hunter2"\n${HELLO}`,
  );
  const { stdout } = await telerun(["check", "--json"], good.env);
  expect(JSON.parse(stdout)).toMatchObject({ config: { timeout: 60_000 }, command: [{ command: "hello" }] });
  for (const secret of ["123456:ABC", "hunter2", good.wire.token]) expect(stdout).not.toContain(secret);
});

test.each([[["frobnicate"]], [["check", "--port", "1"]], [["try"]], [["bot", "--nope"]]])(
  "%j gets the usage",
  async (args) => {
    expect(await telerun(args)).toMatchObject({ code: 2, stderr: expect.stringContaining("Usage: telerun") });
  },
);
