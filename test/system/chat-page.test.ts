import { join } from "node:path";
import { expect, test } from "vitest";
import { start } from "../support/built.ts";
import { scratch } from "../support/rig.ts";
import { openPage } from "./browser.ts";

test("a browser drives the example's menu, dialogs, confirmation, cancel and file on the chat page", async () => {
  const dir = scratch();
  const up = start(["up", "--port", "0"], { TELERUN_CONFIG: join(dir, "config.toml"), TELERUN_DATA: dir });
  const page = await openPage(await up.match(/Chat +(\S+)/));
  const say = async (text) => {
    await page.getByLabel("Message", { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  const tap = (name) => page.getByRole("button", { name, exact: true }).last().click();
  const newest = (pattern) => expect.poll(() => page.locator("article").last().innerText()).toMatch(pattern);

  await say("/hello Ada Lovelace");
  await newest(/^Hello Ada Lovelace/);
  await say("/echo <img src=x onerror=alert(1)>");
  await newest(/^<img src=x/);
  await say("/start");
  await tap("More…");
  await tap("Folder size");
  await tap("☐ /usr/sbin/");
  await tap("Done");
  await newest(/^[\d.]+\w? +\/usr\/sbin\//);
  await tap("Reboot");
  await newest(/Run this\?/);
  await tap("Run");
  await newest(/reboots nothing/);
  await tap("Countdown");
  await newest(/For how many seconds/);
  await say("1000");
  await newest(/from 1 to 100\.\n/);
  await say("90");
  await newest(/^90\n.*is running/s);
  await tap("Cancel");
  await newest(/Failed: cancelled.*Run again/s);
  await page.locator("#file").setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("abc") });
  await say("/checksum");
  await newest(/^ba7816bf/);
  await page.getByLabel("Chat as").selectOption("Guest");
  await say("/uptime");
  await newest(/Your id is 2002/);
});
