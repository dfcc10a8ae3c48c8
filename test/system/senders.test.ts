// The real Apprise, Alertmanager and curl, posting to the built bot as docs/senders.md sets them up.
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { finished, launch, must, ROOT, startBuiltBot } from "../support/built.ts";
import { command, freePort, query, stage, until } from "../support/rig.ts";

const TOKEN = "tokenOfThePi";
const PAGE = readFileSync(join(ROOT, "docs/senders.md"), "utf8");

async function listening() {
  const port = await freePort();
  const s = await stage(
    `[listen]\nport = ${port}\ntoken = "the-main-token"\n` +
      `[alerts.pi]\ntoken = "${TOKEN}"\nexpect = "25h"\nbuttons = [{ text = "Restart it", command = "/restart" }]\n` +
      command("restart", "echo restarted"),
  );
  const blocks = (heading, language) =>
    [
      ...PAGE.split(`\n## ${heading}\n`)[1]
        .split("\n## ")[0]
        .matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")),
    ]
      .map(([, code]) => code.replaceAll(":8081", `:${port}`))
      .join("");
  const shell = (script, token = TOKEN) =>
    finished(launch(["sh", "-ec", script], { PI_TOKEN: token, HOME: s.dir, LANG: "C.UTF-8" }, { cwd: s.dir }));
  const log = randomBytes(300_000);
  writeFileSync(join(s.dir, "backup.log"), log);
  const isLog = ({ document }) =>
    document.file_name === "backup.log" && s.world.files.get(document.file_id).equals(log);
  return { ...s, port, blocks, shell, isLog, bot: await startBuiltBot(s.env) };
}

test("Apprise sends as ntfy, with a file too, and as Gotify, and learns of a wrong token", async () => {
  const s = await listening();
  const script = s.blocks("Apprise", "sh");
  expect(await s.shell(script)).toMatchObject({ code: 0 });
  await until(() => s.texts().length === 3);
  expect(s.texts().toSorted()).toEqual(["Backup\nIt is done", "Backup\nIt is done", "Backup\nThe log"]);
  expect(s.isLog(s.world.replies().find(({ document }) => document))).toBe(true);
  expect((await s.shell(script, "wrong")).code).toBe(1);
});

test("what curl posts during an outage arrives after a kill -9", async () => {
  const s = await listening();
  s.wire.fault = (method) => (method.startsWith("send") ? "drop" : undefined);
  expect(await s.shell(s.blocks("curl", "sh"))).toMatchObject({ code: 0 });
  await s.bot.stop("SIGKILL");
  s.wire.fault = undefined;
  await startBuiltBot(s.env);
  await until(() => s.texts().length === 4);
  expect(s.texts().toSorted()).toEqual(["Door\nIt is open", "pi", "pi\nnginx is down", "⚠️ Disk\n/ is 95% full"]);
  expect(s.isLog(s.world.replies().find(({ document }) => document))).toBe(true);
  expect(query(s, "SELECT name FROM heartbeats WHERE last_heard IS NOT NULL")).toEqual([{ name: "pi" }]);
});

test("Alertmanager's alert has a button that runs, and its resolution replies to it", async () => {
  const s = await listening();
  const quick = "route:\n  group_wait: 0s\n  group_interval: 1s\n";
  const config = s.blocks("Alertmanager", "yaml").replace("route:\n", quick).replace("YOUR_PI_TOKEN", TOKEN);
  writeFileSync(join(s.dir, "alertmanager.yml"), config);
  const address = `127.0.0.1:${await freePort()}`;
  const flags = ["--config.file=alertmanager.yml", "--storage.path=am", "--cluster.listen-address="];
  await launch(["prometheus-alertmanager", ...flags, `--web.listen-address=${address}`], {}, { cwd: s.dir }).match(
    /Listening on/,
  );
  const add = (...more) =>
    must([
      ...["amtool", `--alertmanager.url=http://${address}`, "alert", "add", "ServiceDown", "severity=critical"],
      ...["instance=pi", "--annotation=summary=nginx does not answer", ...more],
    ]);
  const start = `--start=${new Date(Date.now() - 300_000).toISOString()}`;
  await add(start);
  await until(() => s.texts().length === 1);
  const [firing] = s.world.replies();
  expect(firing.text).toMatch(/^🔴 Firing: ServiceDown \(critical\)\nnginx does not answer\ninstance: pi\nSince /);
  s.world.tap(firing, firing.reply_markup.inline_keyboard[0][0].callback_data);
  await until(() => s.texts().includes("restarted"));
  await add(start, `--end=${new Date().toISOString()}`);
  await until(() => s.texts().length === 3);
  expect(s.world.replies()[2]).toMatchObject({
    text: expect.stringMatching(/^✅ Resolved: ServiceDown\n.*lasted 5 min/s),
    reply_to_message: { message_id: firing.message_id },
  });
});
