import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ApiError, command, rig, until, waitFor } from "./support/rig.ts";

const FILE = '{ name = "file", type = "file" }';
const SAVE = command("save", "mkdir -p in; cat > in/$file", `parameters = [${FILE}]`);
const PING = command("ping", "echo pong");
const FORWARDED = { extra: { forward_origin: { type: "hidden_user" } } };
const photos = ["1", "2", "3"].map((text) => ({ bytes: Buffer.from(text) }));
const documents = photos.map(({ bytes }) => ({ name: `${bytes}.txt`, bytes }));
const saved = ({ dir }, folder = "in") =>
  readdirSync(join(dir, folder))
    .map((name) => readFileSync(join(dir, folder, name), "utf8"))
    .sort();

describe.each([
  ["photos", photos],
  ["documents", documents],
])("an album of %s", (_, files) => {
  test("runs its caption for each, under names of their own, and once though it comes again", async () => {
    const bot = await rig(SAVE);
    const updates = bot.world.sayAlbum("/save", files);
    await bot.idle();
    for (const update of updates) bot.world.updates.deliver(update);
    await bot.idle();
    expect([saved(bot), bot.outcomes(), bot.texts().length]).toEqual([["1", "2", "3"], Array(3).fill("/save run"), 3]);
  });

  test("runs a command that takes no file once", async () => {
    const bot = await rig(PING, { timing: { albumMs: 60_000 } });
    bot.world.sayAlbum("/ping", files);
    await bot.idle();
    expect(bot.texts()).toEqual(["pong"]);
  });

  test("is taken whole as an answer, also when forwarded, and one answer serves a further question", async () => {
    const bot = await rig(command("save", "mkdir -p $to; cat > $to/$file", `parameters = [${FILE}, { name = "to" }]`));
    await bot.ask("/save");
    bot.world.sayAlbum("/save elsewhere", files, FORWARDED);
    await bot.idle();
    await bot.ask("trip");
    expect([saved(bot, "trip"), bot.outcomes()]).toEqual([["1", "2", "3"], Array(3).fill("/save run")]);
  });
});

test("an album with no command gets one word, and a forwarded one runs nothing", async () => {
  const bot = await rig(SAVE, { timing: { albumMs: 10 } });
  bot.world.sayAlbum("/save", photos, FORWARDED);
  bot.world.sayAlbum("", photos);
  await until(() => bot.texts().length > 0);
  await bot.idle();
  expect([bot.texts(), bot.rows()]).toEqual([[expect.stringContaining("as its caption")], []]);
});

test("two photos get two names", async () => {
  const bot = await rig(SAVE);
  for (const file of photos.slice(0, 2)) await bot.ask("/save", { file });
  expect(readdirSync(join(bot.dir, "in"))).toEqual(
    Array(2).fill(expect.stringMatching(/^photo_\d{8}_\d{6}_\d+\.jpg$/)),
  );
});

test("a command takes the file that it replies to, and forwarded text is no answer", async () => {
  const bot = await rig(SAVE + PING);
  const { message } = bot.world.say("", { file: documents[0], ...FORWARDED });
  await bot.ask("/save", { replyTo: message });
  await bot.ask("/save");
  expect(await bot.ask("/ping", FORWARDED)).toContain("no forwarded messages");
  await bot.ask("/ping", { file: documents[1], ...FORWARDED });
  expect([saved(bot), bot.outcomes()]).toEqual([
    ["1", "2"],
    ["/save run", "/save run"],
  ]);
});

test("a download outlasts a 429", async () => {
  const bot = await rig(SAVE);
  const faults = [new ApiError(429, "Too Many Requests", { retry_after: 1 })];
  bot.wire.fault = (method) => (method === "getFile" ? faults.shift() : undefined);
  await bot.ask("/save", { file: documents[0] });
  expect(saved(bot)).toEqual(["1"]);
});

describe("an upload", () => {
  const REPORT = command("report", "echo data", 'filename = "report.txt"');

  test("that is slow holds up no text, and is not cut off", async () => {
    const bot = await rig(REPORT + PING, { timing: { graceMs: 20, uploadMs: 20, progressMs: 60_000 } });
    const slow = Promise.withResolvers();
    let uploads = 0;
    bot.wire.fault = (method) => {
      if (method === "sendDocument") uploads++;
      bot.world.uplink = method === "sendDocument" ? slow.promise : undefined;
    };
    bot.world.say("/report");
    await until(() => uploads > 0);
    bot.world.say("/ping");
    await until(() => bot.texts().includes("pong"));
    await sleep(1500);
    slow.resolve();
    await bot.idle();
    expect([uploads, bot.world.replies()]).toMatchObject([1, [{ text: "pong" }, { document: {} }]]);
  });

  test("that always fails on a good link is given up, and the chat is told", async () => {
    const bot = await rig(REPORT);
    bot.wire.fault = (method) => (method === "sendDocument" ? "drop" : undefined);
    expect(await bot.ask("/report")).toMatch(/^Could not send report.txt: 5 uploads failed/);
    await expect.poll(() => readdirSync(join(bot.dataDir, "spool"))).toEqual([]);
  });

  test("of a photo beyond Telegram's dimensions goes as a document", async () => {
    const header = "\\211PNG\\r\\n\\032\\n\\0\\0\\0\\rIHDR\\0\\0\\100\\0\\0\\0\\0\\1";
    const bot = await rig(command("wide", `printf '${header}'`));
    await bot.ask("/wide");
    expect(bot.last().document.file_name).toBe("wide.png");
  });
});

describe("a self-hosted server", () => {
  test.each([
    ["just after the command came", 0],
    ["long after", 500],
  ])("that loses its uplink %s delivers one reply", async (_, quietMs) => {
    const bot = await rig(command("x", `${waitFor("go")}; echo done`), {
      timing: { graceMs: 300, progressMs: 60_000 },
    });
    bot.world.server = "self-hosted";
    const uplink = Promise.withResolvers();
    if (quietMs === 0) bot.touch("go");
    bot.world.uplink = uplink.promise;
    bot.world.say("/x");
    await sleep(quietMs);
    bot.touch("go");
    await until(() => bot.outcomes()[0] === "/x run");
    await sleep(1500);
    // The server ends a connection that it has held for long, and keeps the call.
    if (quietMs > 0) bot.disconnect();
    await sleep(500);
    uplink.resolve();
    await bot.idle();
    expect(bot.texts()).toEqual(["done"]);
  });

  test("gives files with --local, and without it the reply names that", async () => {
    const bot = await rig(SAVE);
    bot.world.server = "self-hosted";
    expect(await bot.ask("/save", { file: documents[0] })).toContain("Start it with --local");
    bot.world.server = { localDir: bot.dir };
    await bot.ask("/save", { file: documents[1] });
    expect(saved(bot)).toEqual(["2"]);
  });
});
