import { join } from "node:path";
import { expect, test } from "vitest";
import { start } from "../support/built.ts";
import { scratch } from "../support/rig.ts";
import { openPage } from "./browser.ts";

test("the example's panel switches its lamp and shows a result, in one message on the chat page", async () => {
  const dir = scratch();
  const up = start(["up", "--port", "0"], { TELERUN_CONFIG: join(dir, "config.toml"), TELERUN_DATA: dir, HOME: dir });
  const page = await openPage(await up.match(/Chat +(\S+)/));
  const tap = (name) => page.getByRole("button", { name, exact: true }).click();
  await page.getByLabel("Message", { exact: true }).fill("/start");
  await page.keyboard.press("Enter");
  for (const name of ["Lamp: off (turn on)", "More…", "Back", "Lamp: on (turn off)", "Uptime"]) await tap(name);
  const fromBot = () => page.locator("article:not(.mine)").allInnerTexts();
  await expect.poll(fromBot).toEqual([expect.stringMatching(/load average.*Lamp: off/s)]);
});
