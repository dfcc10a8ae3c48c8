import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, rig, scratch } from "../support/rig.ts";
import { webServer } from "../support/servers.ts";

const HTML = { "content-type": "text/html" };

test("Chromium renders the answer at the viewport, fetches it once, and cannot reach local files", async () => {
  const local = join(scratch(), "local.js");
  writeFileSync(local, 'fetch("/leaked")');
  const page = `<meta name=viewport content="width=device-width"><h1>Hi</h1><script src="file://${local}"></script><script>
    alert("ignored");
    const tried = fetch("file://${local}").then(() => "read", () => "refused");
    tried.then((file) => fetch("/report?" + [innerWidth, devicePixelRatio, navigator.maxTouchPoints > 0, file]));
  </script>`;
  const server = await webServer({ "/": [200, HTML, page] });
  const viewport = "{ width = 300, height = 400, scale = 2, mobile = true, touch = true, landscape = true }";
  const bot = await rig(
    `[[command]]\ncommand = "x"\nrequest = { url = "${server.url}" }\nresponse = { body = "html", viewport = ${viewport} }`,
  );
  await bot.ask("/x");
  const png = bot.world.files.get(bot.last().photo[0].file_id);
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([800, 600]);
  expect(server.requests.map(({ url }) => url).filter((url) => url !== "/favicon.ico")).toEqual([
    "/",
    "/report?400,2,true,refused",
  ]);
});

test("a shell command's HTML is rendered too, and a browser that fails is named", async () => {
  const toml = command("x", "echo '<h1>Hi</h1>'", 'response = { body = "html" }');
  const bot = await rig(toml);
  await bot.ask("/x");
  expect(bot.last().photo).toHaveLength(1);
  bot.configure(() => `[config]\nchromium = "/bin/false"\n${toml}`);
  await bot.reload();
  expect(await bot.ask("/x")).toContain("Failed: cannot show the answer as html: Chromium ended early");
});
