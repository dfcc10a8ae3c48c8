import { expect, test } from "vitest";
import { stage, until } from "../../../test/support/rig.ts";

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
  expect((await call("getUpdates")).result).toEqual([]);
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
  [{ text: " \n" }, "message text is empty"],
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
  expect(result.text).toBe("a b\n");
  expect(
    (await call("editMessageText", { chat_id: 1001, message_id: result.message_id, text: "a b\n" })).description,
  ).toContain("not modified");
});
