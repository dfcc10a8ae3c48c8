import { describe, expect, test } from "vitest";
import { readHealth } from "../packages/shared/src/health.ts";
import { startBuiltBot } from "./support/built.ts";
import { command, freePort, rig, stage, until } from "./support/rig.ts";
import { httpProxy, silentServer, socksProxy } from "./support/servers.ts";

describe("proxy", () => {
  test.each([
    ["HTTP", httpProxy, "proxy"],
    ["SOCKS5", socksProxy, "proxy"],
    ["HTTP", httpProxy, "HTTPS_PROXY"],
  ])("a %s proxy carries all of the built bot's traffic, downloads included (%#)", async (_, createProxy, setting) => {
    const s = await stage(command("cat", "cat", 'parameters = [{ type = "file" }]'));
    const { port } = new URL(s.apiRoot);
    const proxy = await createProxy(Number(port));
    if (setting === "proxy") s.configure((toml) => `[config]\nproxy = "${proxy.url}"\n${toml}`);
    // Nothing listens at this address, so only the proxy leads to the sandbox.
    const root = `http://localhost:${await freePort()}`;
    const bot = await startBuiltBot({ ...s.env, TELEGRAM_API_ROOT: root, [setting]: proxy.url });
    s.world.say("/cat", { file: { name: "a", bytes: Buffer.from("through") } });
    await expect.poll(() => s.texts()).toEqual(["through"]);
    expect(new Set(proxy.asked)).toEqual(new Set(["localhost"]));
    expect(bot.stdout).not.toContain("proxy-password");
  });

  test("a proxy that never answers is given up and tried again", async () => {
    const proxy = await silentServer();
    const bot = await rig(`[config]\nproxy = "${proxy.url}"`, { start: false, timing: { graceMs: 100 } });
    await bot.start({ wait: false });
    await until(() => proxy.connections() > 2);
    expect(readHealth(bot.dataDir).state).toBe("offline");
  });
});
