import { expect, test } from "vitest";
import { faultOf } from "../../../test/support/bot-api.ts";
import { person, scratch, stage, until } from "../../../test/support/rig.ts";
import { findCommands } from "./commands.ts";
import { applyMarks } from "./typing.ts";

async function client() {
  const sandbox = await stage("");
  const call = async (method, params = {}, token = sandbox.wire.token) => {
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(params) };
    return (await fetch(`${sandbox.apiRoot}/bot${token}/${method}`, init)).json();
  };
  return { ...sandbox, call };
}

test("an update comes again until a higher offset confirms it", async () => {
  const { world, call } = await client();
  const { update_id } = world.say("hi");
  expect((await call("getUpdates")).result).toHaveLength(1);
  expect((await call("getUpdates", { offset: update_id })).result).toHaveLength(1);
  expect((await call("getUpdates", { offset: update_id + 1 })).result).toEqual([]);
  expect(world.updates.pending).toEqual([]);
});

test("a second poller ends the first with 409, and a wrong token gets 401", async () => {
  const { world, call } = await client();
  const first = call("getUpdates", { timeout: 30 });
  await until(() => world.updates.isPolled);
  await call("getUpdates");
  expect((await first).error_code).toBe(409);
  expect((await call("getMe", {}, "1:x")).error_code).toBe(401);
});

test.each([
  [{ text: "" }, "message text is empty"],
  [{ text: " \u2800\u200b\n" }, "must be non-empty"],
  [{ text: "x".repeat(4097) }, "message is too long"],
  [{ text: "\ud83d" }, "UTF-8"],
  [{ text: "<b>x", parse_mode: "HTML" }, "can't parse entities"],
  [{ text: "x", chat_id: 5 }, "chat not found"],
  [{ text: "x", reply_parameters: { message_id: 9 } }, "to be replied not found"],
  [
    { text: "x", reply_markup: { inline_keyboard: [[{ text: "a", callback_data: "ж".repeat(33) }]] } },
    "BUTTON_DATA_INVALID",
  ],
])("message %# is refused as Telegram would", async (params, description) => {
  const { call } = await client();
  expect(await call("sendMessage", { chat_id: 1001, ...params })).toMatchObject({
    error_code: 400,
    description: expect.stringContaining(description),
  });
});

test("text is counted in code points, loses its control characters, and must change in an edit", async () => {
  const { call } = await client();
  expect((await call("sendMessage", { chat_id: 1001, text: "😀".repeat(4096) })).ok).toBe(true);
  const { result } = await call("sendMessage", { chat_id: 1001, text: "a\tb\r\n" });
  expect(result.text).toBe("a b");
  expect(
    (await call("editMessageText", { chat_id: 1001, message_id: result.message_id, text: "a b\n" })).description,
  ).toContain("not modified");
});

test("a poll that repeats its offset at once gets one update, and waits though it asked not to", async () => {
  const { world, call } = await client();
  const repeated = call("getUpdates").then(() => call("getUpdates", { timeout: 0 }));
  await until(() => world.updates.isPolled);
  for (const text of ["a", "b"]) world.say(text);
  expect((await repeated).result).toMatchObject([{ message: { text: "a" } }]);
});

test("an answer is cut at 4 MB", async () => {
  const { world, call } = await client();
  for (let n = 0; n < 5; n++) world.say("x", { extra: { padding: "x".repeat(2 ** 20) } });
  expect((await call("getUpdates")).result).toHaveLength(3);
});

test("a tap can be answered for seconds and waits for 150, and a message waits for a day", async () => {
  const { world, call } = await client();
  const id = world.tap(world.say("x").message, "data");
  const waiting = async (seconds) => {
    world.clockAheadMs = seconds * 1000;
    return (await call("getWebhookInfo")).result.pending_update_count;
  };
  expect([await waiting(100), await waiting(151), await waiting(86_401)]).toEqual([2, 1, 0]);
  expect((await call("answerCallbackQuery", { callback_query_id: id })).description).toContain("too old");
});

test("in a group the bot hears only what is meant for it, and deletes others' messages only as an admin", async () => {
  const { world, call } = await client();
  const chat = { id: -5, type: "group" };
  const { message } = world.say("/mine", { chat });
  const replyTo = (await call("sendMessage", { chat_id: -5, text: "?" })).result;
  for (const text of ["chatter", "/other@OtherBot", "/mine@sandboxbot"]) world.say(text, { chat });
  world.say("answer", { chat, replyTo });
  const remove = async () => (await call("deleteMessage", { chat_id: -5, message_id: message.message_id })).ok;
  expect(await remove()).toBe(false);
  world.adminIn.add(-5);
  world.say("heard", { chat });
  expect(await remove()).toBe(true);
  expect(world.updates.pending.map((update) => update.message.text)).toEqual([
    "/mine",
    "/mine@sandboxbot",
    "answer",
    "heard",
  ]);
});

test("a selective keyboard reaches whom its message mentions, and nobody else", async () => {
  const { world, call } = await client();
  world.chats.set(-5, { id: -5, type: "group" });
  const reply_markup = { keyboard: [[{ text: "a" }]], selective: true };
  await call("sendMessage", { chat_id: -5, text: "For @ada", reply_markup });
  expect([person(1, "Ada"), person(2, "Bob")].map((user) => world.keyboardFor(-5, user).length)).toEqual([1, 0]);
});

test("a webhook needs HTTPS and one of four ports, unless the server runs with --local", async () => {
  const { world, call } = await client();
  const refusal = async (url) => (await call("setWebhook", { url })).description;
  expect(await refusal("https://localhost:8081/")).toContain("only on ports");
  expect(await refusal("http://localhost/")).toContain("HTTPS");
  world.server = { localDir: scratch() };
  expect(await refusal("http://localhost:8081/")).toBeUndefined();
});

test.each([
  ["/reboot-check now", ["/reboot"]],
  ["see /a_b, /c@SomeBot.", ["/a_b", "/c@SomeBot"]],
  ["/var/log a/b /свет </b>", []],
])("in %j a tap can send %j", (text, commands) => {
  expect(findCommands(text).map(({ offset, length }) => text.slice(offset, offset + length))).toEqual(commands);
  expect(findCommands(text, [{ type: "code", offset: 0, length: text.length }])).toEqual([]);
});

test("typed marks become formatting", () => {
  expect(applyMarks("a __b__ `__c__`")).toEqual({
    text: "a b __c__",
    entities: [
      { type: "italic", offset: 2, length: 1 },
      { type: "code", offset: 4, length: 5 },
    ],
  });
});

test.each([
  ["sendMesage", {}],
  ["sendMessage", { chat_id: 1 }],
  ["sendMessage", { chat_id: 1, text: "x", silent: true }],
  ["sendMessage", { chat_id: 1, text: "x", entities: [{ type: "mono", offset: 0, length: 1 }] }],
  ["getMe", { chat_id: 1 }],
])("the independent description refuses %s with %j", (method, params) => {
  expect(faultOf(method, params)).toContain(method);
});
