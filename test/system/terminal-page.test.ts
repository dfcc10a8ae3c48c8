import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { start } from "../support/built.ts";
import { png } from "../support/media.ts";
import { command, scratch } from "../support/rig.ts";
import { openPage } from "./browser.ts";

const SETUP = `#!/bin/bash
read -p "Name: " name; read -sp "Password: " word; echo
read -p "Do you want to continue? [y/n] " answer; echo "$name $word $answer"`;

test("on the chat page, a terminal's prompts are answered, an album shows, and long output unfolds", async () => {
  const dir = scratch();
  const toml =
    command("setup", SETUP, "terminal = true") +
    command("pictures", "cp *.png $TELERUN_OUT") +
    command("log", "seq 50");
  writeFileSync(join(dir, "config.toml"), toml);
  for (const grey of [60, 120, 180]) writeFileSync(join(dir, `${grey}.png`), png(grey));
  const up = start(["up", "--sandbox", "--port", "0"], { TELERUN_CONFIG: join(dir, "config.toml"), TELERUN_DATA: dir });
  const page = await openPage(await up.match(/Chat +(\S+)/));
  const say = async (text) => {
    await page.getByLabel("Message", { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  const tap = (hasText, name) =>
    page.locator("article", { hasText }).getByRole("button", { name, exact: true }).click();

  await say("/setup");
  await tap("Name:", "Reply");
  await say("Ada");
  await tap("Reply with the secret", "Reply");
  await say("swordfish");
  await tap("continue?", "y");
  await page.getByText("Ada ••• y").waitFor();
  expect(await page.content()).not.toContain("swordfish");

  await say("/pictures");
  const widths = () => page.locator(".album img").evaluateAll((images) => images.map((image) => image.naturalWidth));
  await expect.poll(widths).toEqual([8, 8, 8]);

  await say("/log");
  const quote = page.locator("blockquote");
  const folded = (await quote.boundingBox()).height;
  await quote.click();
  expect((await quote.boundingBox()).height).toBeGreaterThan(10 * folded);
  expect(await page.locator("main").evaluate((list) => list.scrollWidth - list.clientWidth)).toBe(0);
});
