// What the built bot writes, as the built stats service tells it.
import { expect, test } from "vitest";
import { startBuiltBot, startBuiltStats } from "./support/built.ts";
import { command, freePort, stage, waitFor } from "./support/rig.ts";

const [LISTEN, AGENT] = ["listen-token-of-the-test-0123456789", "agent-token-of-the-test-0123456789"];

test("stats shows the bot's schedules, heartbeats, alerts, clients and waits", async () => {
  const port = await freePort();
  const s = await stage(
    [
      `[listen]\nport = ${port}\ntoken = "${LISTEN}"\n[alerts.nas]\nexpect = "25h"\n`,
      `[clients.agent]\ntoken = "${AGENT}"\nrun = ["hello"]\n`,
      '[[schedule]]\nrun = "/fail"\ncron = "@reboot"\n[[schedule]]\nrun = "/hello"\ncron = "@yearly"\n',
      command("hello", "echo hello"),
      command("fail", "echo no room; exit 3"),
      command("sure", "echo done", "confirm = true"),
      command("slow", waitFor("go")),
    ].join(""),
  );
  const [stats] = await Promise.all([startBuiltStats(s.env), startBuiltBot(s.env)]);
  const items = (route) => expect.poll(async () => (await stats.get(`/api/v1/${route}`)).items);
  const post = (path, token, body) =>
    fetch(`http://127.0.0.1:${port}${path}`, { method: "POST", headers: { authorization: `Bearer ${token}` }, body });

  await items("schedules").toMatchObject([
    { run: "/fail", cron: "@reboot", next: null, last: { status: "failed", exit_code: 3 } },
    { run: "/hello", next: expect.stringMatching(/Z$/), paused: false, overdue: false, last: null },
  ]);
  await items("heartbeats").toEqual([{ name: "nas", expect_ms: 90_000_000, last_heard: null, overdue: false }]);
  await post("/nas", LISTEN, "Диск is full");
  await items("alerts").toMatchObject([{ name: "nas", message: "Диск is full", held: null }]);
  await items("heartbeats").toMatchObject([{ last_heard: expect.stringMatching(/Z$/) }]);
  await post("/run", AGENT, JSON.stringify({ command: "/hello" }));
  await items("history?client=agent").toMatchObject([{ command: "/hello", status: "run", userid: null }]);
  for (const text of ["/slow", "/sure"]) s.world.say(text);
  await items("history?status=running").toMatchObject([{ waiting_for: "confirmation" }, { waiting_for: null }]);
  s.touch("go");
});
