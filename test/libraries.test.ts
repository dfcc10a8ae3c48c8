// Where the bot goes past a library's public face, these fail when the library changes under it.
import { globSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { USED_PARTS } from "../scripts/used-parts.ts";
import { ROOT } from "./support/built.ts";

const require = createRequire(join(ROOT, "services/bot/package.json"));

test.each(["grammy", "@grammyjs/runner"])("the inner files of %s give all that the source imports from it", (name) => {
  const inner = Object.entries(USED_PARTS[name]).flatMap(([file, names]) =>
    names.split(", ").map((key) => [key, require(join(dirname(require.resolve(name)), file))[key]]),
  );
  for (const [key, value] of inner) expect(value ?? "missing", key).toBe(require(name)[key]);
  const imported = globSync(join(ROOT, "{services,packages}/*/src/**/*.ts"))
    .flatMap(
      (path) =>
        new RegExp(`^import \\{([^}]*)\\} from "${name}"`, "m").exec(readFileSync(path, "utf8"))?.[1].split(",") ?? [],
    )
    .map((key) => key.trim())
    .filter((key) => key && !key.startsWith("type "));
  expect(new Set(imported)).toEqual(new Set(inner.map(([key]) => key)));
});

test("grammY asks no more of fetch than the transport gives", async () => {
  const { Api, InputFile } = require("grammy");
  const [options, read] = [new Set(), new Set()];
  const answer = new Proxy(
    {},
    { get: (_, key) => (read.add(key) && key === "json" ? () => ({ ok: true }) : undefined) },
  );
  const bodies = [];
  const fetch = async (_, call) => {
    for (const key of Object.keys(call)) options.add(key);
    bodies.push(typeof call.body === "string" ? "text" : typeof call.body.pipe);
    return answer;
  };
  const api = new Api("1:a", { fetch, apiRoot: "http://127.0.0.1" });
  await api.sendMessage(1, "a");
  await api.sendDocument(1, new InputFile(Buffer.from("a")));
  // The transport has its own agent, and needs no `duplex`.
  expect([...options].sort()).toEqual(["agent", "body", "duplex", "headers", "method", "signal"]);
  expect([[...read], bodies]).toEqual([
    ["then", "json"],
    ["text", "function"],
  ]);
});

test("rregex still shows its memory, by which the bot knows when to replace it", () => {
  expect(require("rregex").__wasm.memory.buffer.byteLength).toBeGreaterThan(0);
});
