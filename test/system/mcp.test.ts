// The protocol's own inspector and conformance suite, against the built bot.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { must, ROOT, startBuiltBot, TELERUN } from "../support/built.ts";
import { client, listenOn, tokenOf } from "../support/clients.ts";
import { command, freePort, stage } from "../support/rig.ts";

const VERSIONS = { inspector: "2.12.0", conformance: "0.1.16" };
// At 150 MB they are kept out of the project's own install.
const TOOLS = join(ROOT, "node_modules/.cache", `mcp-${Object.values(VERSIONS).join("-")}`);
const tool = (name) => [process.execPath, join(TOOLS, "node_modules/.bin", name)];

beforeAll(() => {
  if (existsSync(join(TOOLS, "package-lock.json"))) return;
  mkdirSync(TOOLS, { recursive: true });
  const packages = Object.entries(VERSIONS).map(([name, version]) => `@modelcontextprotocol/${name}@${version}`);
  execFileSync("npm", ["install", "--prefix", TOOLS, "--ignore-scripts", "--no-audit", "--no-fund", ...packages]);
}, 300_000);

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==";

async function startServer() {
  const port = await freePort();
  const commands = {
    greet: ['echo "$who x$times"', 'parameters = [{ name = "who" }, { name = "times", type = "int", min = 1 }]'],
    test_simple_text: ["echo some text"],
    test_image_content: ["cat pixel.png"],
    test_error_handling: ["echo oops; exit 1"],
  };
  const blocks = Object.entries(commands).map(([name, rest]) => command(name, ...rest));
  const rights = `run = ${JSON.stringify(Object.keys(commands))}\nchats = ["owner"]`;
  const staged = await stage(listenOn(port) + client("agent", rights) + blocks.join(""));
  writeFileSync(join(staged.dir, "pixel.png"), Buffer.from(PIXEL, "base64"));
  await startBuiltBot(staged.env);
  return { ...staged, port };
}

test.each([
  ["http", "modern"],
  ["http", "legacy"],
  ["stdio", "modern"],
  ["stdio", "legacy"],
])("the inspector lists and calls tools over %s, as a %s client", async (type, era) => {
  const { dir, port, configPath } = await startServer();
  const server =
    type === "http"
      ? { type, url: `http://127.0.0.1:${port}/mcp`, headers: { Authorization: `Bearer ${tokenOf("agent")}` } }
      : { command: process.execPath, args: [TELERUN, "mcp", "--client", "agent", "--config", configPath] };
  const file = join(dir, "mcp.json");
  writeFileSync(file, JSON.stringify({ mcpServers: { telerun: server } }));
  const inspector = [...tool("mcp-inspector"), "--cli", "--config", file, "--server", "telerun", "--protocol-era", era];
  const inspect = async (...args) => JSON.parse(await must([...inspector, "--method", ...args], { HOME: dir }));

  const { tools } = await inspect("tools/list", "--strict");
  expect(tools.map(({ name }) => name)).toEqual(expect.arrayContaining(["run_greet", "wait", "ask"]));
  const result = await inspect("tools/call", "--tool-name", "run_greet", "--tool-arg", "who=Ada L", "times=2");
  expect(result.structuredContent).toEqual({ id: 1, status: "run", reason: null, exit_code: 0, output: "Ada L x2" });
});

/** The suite sends no token, and calls its tools by fixed names. All else passes as it is, Host and Origin too. */
async function startProxy(port) {
  const proxy = createServer(async (asked, answer) => {
    const body = (await text(asked)).replace('"name":"test_', '"name":"run_test_');
    const headers = {
      ...asked.headers,
      authorization: `Bearer ${tokenOf("agent")}`,
      "content-length": Buffer.byteLength(body),
    };
    request({ host: "127.0.0.1", port, path: asked.url, method: asked.method, headers }, (answered) =>
      answered.pipe(answer.writeHead(answered.statusCode, answered.headers)),
    ).end(body);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${proxy.address().port}/mcp`;
}

test("the scenarios of the conformance suite that apply pass", async () => {
  const { dir, port } = await startServer();
  const url = await startProxy(port);
  const scenarios = [
    "server-initialize",
    "ping",
    "tools-list",
    "tools-call-simple-text",
    "tools-call-image",
    "tools-call-error",
    "dns-rebinding-protection",
  ];
  for (const scenario of scenarios) {
    const report = await must(
      [...tool("conformance"), "server", "--url", url, "--scenario", scenario],
      { HOME: dir },
      { cwd: dir },
    );
    expect(report, scenario).toMatch(/Passed: ([1-9]\d*)\/\1, 0 failed, 0 warnings/);
  }
}, 180_000);
