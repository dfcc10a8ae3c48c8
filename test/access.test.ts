import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { startBuiltBot } from "./support/built.ts";
import { command, person, rig, stage, until, waitFor } from "./support/rig.ts";

const ada = person(11, "Ada");
const bob = person(22, "Bob");
const group = { id: -500, type: "group" };
const ran = (bot) =>
  existsSync(join(bot.dir, "ran")) ? readFileSync(join(bot.dir, "ran"), "utf8").split("\n").length - 1 : 0;

describe("every way in is checked against the config as it is now", () => {
  const COMMANDS = `
${command("x", "echo >> ran; false", `allow = ["admins"]\ntrigger = 'do (\\w+)'\nparameters = [{ name = "a" }]`)}
[[keyboard]]
regex = "inline"
text = "Menu"
rows = [[{ text = "Go", command = "/x 1" }]]
[[keyboard]]
regex = "reply"
text = "Menu"
inline = false
rows = [[{ text = "Label", command = "/x 1" }]]`;
  const config = ({ allow = [], admins = [], block = [], owner = 1001 }) =>
    `[config]\nownerid = ${owner}\n[access]\nallow = [${allow}]\nblock = [${block}]\n[roles]\nadmins = [${admins}]\n${COMMANDS}`;
  const ROLES = {
    owner: [{ owner: 11 }, true],
    allowed: [{ allow: ['"admins"'], admins: [11] }, true],
    "lacking the role": [{ allow: [11] }, false],
    blocked: [{ allow: [11], admins: [11], block: [11] }, false],
    stranger: [{ admins: [11] }, false],
  };
  // What Ada does while she still may, and what she does in the role under test.
  const PATHS = {
    typed: [undefined, { say: "/x 1" }],
    trigger: [undefined, { say: "do it" }],
    "reply keyboard": ["/reply", { say: "Label" }],
    "inline button": ["/inline", { press: "Go" }],
    "dialog answer": ["/x", { say: "1" }],
    "Run again": ["/x 1", { press: "Run again" }],
  };
  const table = Object.keys(PATHS).flatMap((path) => Object.keys(ROLES).map((role) => [path, role, ROLES[role][1]]));

  test.each(table)("%s, as %s: runs is %s", async (path, role, runs) => {
    const bot = await rig(config(ROLES.allowed[0]), { env: { TELEGRAM_OWNER_ID: "" } });
    const [before, { say, press }] = PATHS[path];
    if (before) await bot.ask(before, { from: ada });
    const earlier = ran(bot);
    bot.configure(() => config(ROLES[role][0]));
    expect(await bot.ask("/reload")).toMatch(/^Reloaded/);
    const toast = press
      ? await bot.press(press, { message: bot.last(11), from: ada })
      : await bot.ask(say, { from: ada }).then(() => "");
    expect(ran(bot) - earlier).toBe(runs ? 1 : 0);
    expect(/not allowed/.test(toast + bot.texts(11).join())).toBe(!runs);
  });
});

test("help, the menu, keyboards and suggestions show a person only what they may run", async () => {
  const menus = `[[keyboard]]\nregex = "start"\nrows = [["/open", "/power"], ["/admin"]]\n[[keyboard]]\nregex = "admin"\ntext = "Admin"\nrows = [["/power", "/start"]]\n`;
  const bot = await rig(
    `[access]\nallow = [11]\n${command("open", "true")}${command("power", "true", 'allow = ["owner"]')}${command("shy", "echo hi", "hidden = true")}${menus}`,
  );
  const help = await bot.ask("/help", { from: ada });
  expect(help).toContain("/open");
  expect(help).not.toMatch(/power|admin|shy|reload/);
  expect(await bot.ask("/help")).toMatch(/power.*admin.*reload/s);
  expect(await bot.ask("/shy", { from: ada })).toBe("hi");
  expect(await bot.ask("/powre", { from: ada })).not.toContain("Did you mean");
  expect(await bot.ask("/powre")).toContain("Did you mean /power?");
  for (const text of ["/admin", "/reload"]) expect(await bot.ask(text, { from: ada })).toContain("not allowed");
  await bot.ask("/start", { from: ada });
  expect(bot.labels(bot.last(11))).toEqual(["/open"]);
  const menu = (id) => bot.world.menuFor(id).map(({ command }) => command);
  await expect.poll(() => menu(11)).toContain("open");
  expect([menu(11).includes("power"), menu(1001).includes("power"), menu(99)]).toEqual([false, true, []]);
  bot.configure((toml) => toml.replace("allow = [11]", ""));
  await bot.ask("/reload");
  await expect.poll(() => menu(11)).toEqual([]);
});

test("in a group that is not listed nothing runs, and only an allowed user is told its id", async () => {
  const bot = await rig(`[access]\npublic = true\n${command("x", "echo >> ran")}`);
  expect(await bot.ask("/x", { chat: group, from: ada })).toBeUndefined();
  expect(await bot.ask("/x", { chat: group })).toContain("add -500 to chats");
  expect(ran(bot)).toBe(0);
});

test("a group's id admits its members there alone, and never an anonymous sender", async () => {
  const bot = await rig(`[access]\nallow = [-500]\n${command("x", "echo ok")}`);
  expect(await bot.ask("/x", { chat: group, from: ada })).toBe("ok");
  expect(await bot.ask("/x", { from: ada })).toContain("not allowed");
  expect(await bot.ask("/x", { chat: group, from: person(1087968824, "Group") })).toContain("not allowed");
  expect(await bot.ask("just talking", { chat: group, from: ada })).toBeUndefined();
});

test("a group that becomes a supergroup gets its pending reply, and keeps its access", async () => {
  const bot = await rig(`[access]\nchats = [-500]\n${command("x", `${waitFor("go")}; echo ok`)}`, {
    timing: { progressMs: 60_000 },
  });
  const supergroup = { id: -100500, type: "supergroup" };
  bot.world.say("/x", { chat: group });
  await bot.caughtUp();
  bot.world.chats.set(supergroup.id, supergroup);
  bot.world.moved.set(group.id, supergroup.id);
  bot.touch("go");
  await bot.idle();
  expect(bot.texts(supergroup.id)).toEqual(["ok"]);
  expect(await bot.ask("/x", { chat: supergroup })).toBe("ok");
});

test("/id works in a channel, and nothing else does", async () => {
  const bot = await rig(command("x", "echo >> ran"));
  const chat = { id: -1009, type: "channel" };
  expect(await bot.ask("/id", { chat })).toBe("This channel's id is -1009");
  expect(await bot.ask("/x", { chat })).toBeUndefined();
});

test("a user over the rate is skipped and told, the owner is exempt, and a public flood is bounded", async () => {
  const bot = await rig(`[access]\nallow = [11]\npublic = true\nrate_limit = "2/h"\n${command("x", "echo ok")}`);
  for (let n = 0; n < 2; n++) await bot.ask("/x", { from: ada });
  expect(await bot.ask("/x", { from: ada })).toMatch(/^Skipped: you are over the limit of 2\/h/);
  expect(await bot.ask("/x", { from: ada })).toBeUndefined();
  for (let n = 0; n < 3; n++) expect(await bot.ask("/x")).toBe("ok");
  for (let n = 0; n < 50; n++) bot.world.say("/x", { from: bob });
  await bot.idle();
  expect(bot.sql("SELECT reason FROM history WHERE userid = 22").map(({ reason }) => reason)).toEqual([
    null,
    null,
    ...Array(5).fill("rate_limited"),
  ]);
});

test("nobody can use another's Confirm, Cancel or Run again, or read their history", async () => {
  const toml =
    command("ask", "echo >> ran", "confirm = true") +
    command("fail", "echo private; false") +
    command("slow", waitFor("go"));
  const bot = await rig(`[access]\nallow = [-500, 11, 22]\n${toml}`, { timing: { progressMs: 20 } });
  const asBob = async (label) => {
    const message = bot.last(-500);
    const id = bot.world.tap(
      message,
      message.reply_markup.inline_keyboard.flat().find(({ text }) => text === label).callback_data,
      bob,
    );
    await expect.poll(() => bot.world.toasts.get(id)).toMatch(/someone else's/);
  };
  await bot.ask("/fail", { chat: group, from: ada });
  await asBob("Run again");
  await bot.ask("/ask", { chat: group, from: ada });
  await asBob("Run");
  await asBob("Cancel");
  expect(await bot.ask("/history 1", { from: bob })).not.toContain("private");
  expect(await bot.ask("/history", { from: bob })).not.toContain("/fail");
  for (const from of [ada, undefined]) expect(await bot.ask("/history 1", { from })).toContain("private");
  expect(await bot.ask("/stats", { from: bob })).toMatch(/^Last 24 hours\n2 run\n100% succeeded/);
  bot.world.say("/slow", { chat: group, from: ada });
  await until(() => bot.texts(-500).at(-1).includes("is running"));
  await asBob("Cancel");
  expect([ran(bot), bot.bot.jobs.list().length]).toEqual([0, 1]);
  bot.touch("go");
});

test("a reload that fails keeps the config, and one that works names what needs a restart", async () => {
  const bot = await rig(command("x", "echo old"));
  bot.configure((toml) => `${toml.replace("old", "new")}timout = 1`);
  expect(await bot.ask("/reload")).toMatch(/stays in use.*config.toml:5 .*"timout"/s);
  expect(await bot.ask("/x")).toBe("old");
  bot.configure((toml) => toml.replace("old", "new"));
  bot.env.TELEGRAM_BOT_TOKEN = "1:another";
  expect(await bot.ask("/reload")).toBe("Reloaded 1 command. Restart the bot to apply: token.");
  expect(await bot.ask("/x")).toBe("new");
});

test("a waiting run does not start once its sender has lost access", async () => {
  const bot = await rig(`[access]\nallow = [11]\n${command("x", `echo >> ran; ${waitFor("go")}`, "parallel = 1")}`);
  bot.world.say("/x");
  bot.world.say("/x", { from: ada });
  await bot.caughtUp();
  bot.configure((toml) => toml.replace("11", ""));
  await bot.reload();
  bot.touch("go");
  await bot.idle();
  expect([ran(bot), bot.outcomes()]).toEqual([1, ["/x run", "/x failed cancelled"]]);
});

test("SIGHUP reloads", async () => {
  const s = await stage(command("x", "echo old"));
  const bot = await startBuiltBot(s.env);
  s.configure((toml) => toml.replace("old", "new"));
  bot.child.kill("SIGHUP");
  await bot.match(/Reloaded/);
  s.world.say("/x");
  await expect.poll(() => s.texts()).toEqual(["new"]);
});

test("a trigger that the sender may not run does not hide one that they may", async () => {
  const bot = await rig(
    `[access]\nallow = [11]\n${command("all", "echo all", "trigger = 'status'\nallow = ['owner']")}${command("some", "echo some", "trigger = 'status'")}`,
  );
  expect([await bot.ask("status"), await bot.ask("status", { from: ada })]).toEqual(["all", "some"]);
});

test("a live message stays one message after its group has moved", async () => {
  const bot = await rig(
    `[access]\nchats = [-500]\n${command("x", `until [ -e go ]; do echo $((n += 1)); sleep 0.02; done`)}`,
    { timing: { progressMs: 20, editMs: 10 } },
  );
  bot.world.say("/x", { chat: group });
  await until(() => bot.last(-500));
  bot.world.chats.set(-100500, { id: -100500, type: "supergroup" });
  bot.world.moved.set(-500, -100500);
  await until(() => bot.calls.filter(({ chat_id, text }) => chat_id === -100500 && text).length > 3);
  expect(bot.texts(-100500)).toHaveLength(1);
  bot.touch("go");
});
