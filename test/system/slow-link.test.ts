import { expect, test } from "vitest";
import { launch, must, TELERUN } from "../support/built.ts";
import { http } from "../support/requests.ts";
import { stage } from "../support/rig.ts";
import { httpProxy, socksProxy, webServer } from "../support/servers.ts";
import { createHost, slowLink } from "./namespace.ts";

test.each([
  ["Telegram", undefined],
  ["an HTTP proxy", httpProxy],
  ["a SOCKS5 proxy", socksProxy],
])("%s and a device are reached when IPv4 takes 400 ms, and IPv6 has no route", async (_, createProxy) => {
  const [home, world] = [await createHost("192.0.2.2 far.test\n2001:db8::2 far.test"), await createHost()];
  await slowLink(home, world, 200);
  // As from a router with no IPv6 uplink. With no address at all, the resolver would leave out the name's second one.
  await home.sh("ip address add fd00::1/64 dev near nodad");
  const s = await stage("");
  const device = await world.serve((await webServer()).url);
  const api = await world.serve(s.apiRoot);
  const proxy = await createProxy?.(api);
  if (proxy) await world.serve(proxy.url);
  const settings = proxy ? `[config]\nproxy = "${proxy.url.replace("127.0.0.1", "far.test")}"\n` : "";
  s.configure(() => settings + http("x", `url = "http://far.test:${device}"`));

  // The link is one that Node, left to itself, gives up.
  const plain = `net.connect(${device}, "far.test", process.exit).on("error", (error) => console.log(error.code))`;
  expect(await must([...home.inside, process.execPath, "-e", plain])).toBe("ETIMEDOUT\n");

  const env = { ...s.env, TELEGRAM_API_ROOT: `http://far.test:${api}` };
  await launch([...home.inside, process.execPath, TELERUN, "bot"], env).match(/connected to Telegram/);
  s.world.say("/x");
  await expect.poll(() => s.texts()).toEqual(["ok"]);
});
