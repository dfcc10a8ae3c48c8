import { describe, expect, test } from "vitest";
import { arrivesEach, CHECKLIST, LIST_POSITIONS, scriptRunner } from "../../../../test/support/scripts.ts";

describe.each(["/bin/sh", "bash"])("%s", (shell) => {
  const options = { settings: `shell = "${shell}"`, takes: CHECKLIST };

  test.each(LIST_POSITIONS)("a bare checklist is one argument each, and nothing else runs: %j", async (script) => {
    await arrivesEach(await scriptRunner(script, options));
  });

  test.each([
    [`printf '<%s>' "$text" "$@"`, "a b\n*", "<a b\n*><a b\n*>"],
    ["cat <<EOF\n$1\nEOF", "a\nb", "a\nb\n"],
    ["printf '<%s>' ${text:-'no one'}", "", "<no one>"],
    ["printf '<%s>' ${text:-'no one'}", "a b\nc", "<a b><c>"],
    ["printf '<%s>' ${text:+--only $text}", "a b\nc", "<--only><a b><c>"],
    ["text='x y'; printf '<%s>' $text", "a\nb", "<x y>"],
    ["while [ $# -gt 0 ]; do printf '<%s>' $1; shift; done", "a\nb", "<a\nb>"],
    ["printf '<%s>' $text /de[v]", "/de[v]\nb", "</de[v]><b></dev>"],
  ])("%j with %j keeps its ordinary meaning", async (script, text, output) => {
    expect(await (await scriptRunner(script, options))(text)).toBe(output);
  });
});

test("alone in an array item it is one argument each, and within an item the one text", async () => {
  await arrivesEach(await scriptRunner(["printf", "[%s]", "", "$text"], { takes: CHECKLIST }), 25);
  expect(await (await scriptRunner(["printf", "<%s>", "-$1"], { takes: CHECKLIST }))("a\nb")).toBe("<-a\nb>");
});
