import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hostileText } from "../../../../test/support/hostile.ts";
import { scratch } from "../../../../test/support/rig.ts";
import { fillExec } from "../actions/shell.ts";
import { checkConfig } from "../config/load.ts";

async function runner(exec, shell) {
  const toml = `[config]\nshell = "${shell}"\n[[command]]\ncommand = "a"\nregex = '(?P<text>.*)'\nexec = ${JSON.stringify(exec)}`;
  const cwd = scratch();
  const { config, problems } = await checkConfig(toml, cwd, {});
  expect(problems).toEqual([]);
  return (text) => {
    const values = new Map(Object.entries({ 1: text, text }));
    const { argv, env } = fillExec(config.commands.get("a")[0].action, {
      config,
      values,
      origin: { user: {}, chat: {} },
    });
    const output = execFileSync(argv[0], argv.slice(1), {
      cwd,
      env: { ...config.baseEnv, HOME: "/home", ...env },
      encoding: "utf8",
    });
    expect(readdirSync(cwd)).toEqual([]);
    return output;
  };
}

// Each prints the value in one pair of brackets.
const POSITIONS = [
  "printf '[%s]' $1",
  "printf '[%s]' ${1}",
  "printf '[%s]' $text",
  `printf '[%s]' "\${text}"`,
  "printf %s [$1]",
  `printf '[%s]' "$1"`,
  "printf '[%s]' $@",
  "printf '[%s]' $*",
  "printf '[%s]' ${1:-'none at all'}",
  "printf '[%s]' ${UNSET:-$1}",
  "printf '[%s]' ${1#nothing-like-it}",
  `printf %s "$(printf '[%s]' $1)"`,
  `printf %s "$(printf %s "$(printf '[%s]' $text)")"`,
  "printf %s \"`printf '[%s]' $1`\"",
  `printf %s "$(case x in y) ;; x) printf '[%s]' $1;; esac)"`,
  `printf %s "$( (true); printf '[%s]' $1)"`,
  `x=$1; printf '[%s]' "$x"`,
  `for x in $1; do printf '[%s]' "$x"; done`,
  "f() { printf '[%s]' $1; }; f $1",
  "cat <<EOF\n[$1]\nEOF",
  "cat <<-EOF\n\t$(printf '[%s]' $text)\n\tEOF",
  "cat >/dev/null <<'A' <<B\nit's $1\nA\n\"\nB\nprintf '[%s]' $1",
  "# it's a comment\n: $# $$ ${#1} a#b \\' $((1 << (2))); printf '[%s]' $1",
];

describe.each(["/bin/sh", "bash"])("%s", (shell) => {
  test.each(POSITIONS)("any text arrives whole, and nothing else runs: %j", async (script) => {
    const run = await runner(script, shell);
    const newline = /^cat <<-?EOF/.test(script) ? "\n" : "";
    await fc.assert(
      fc.property(hostileText, (text) => void expect(run(text)).toBe(`[${text}]${newline}`)),
      { seed: 1, numRuns: 25, examples: [["a  b /* $(touch x)"]] },
    );
  });

  test.each([
    ["echo a b | awk '{print $1}'", "x", "a\n"],
    ["echo \\$1 '$text'", "x", "$1 $text\n"],
    ["cat <<'EOF'\n$1\nEOF", "x", "$1\n"],
    ["echo /de[v] | tr d D", "x", "/Dev\n"],
    ['x="a b"; printf "<%s>" $x', "x", "<a><b>"],
    ["printf '<%s>' $1 end", "", "<end>"],
    ["printf '<%s>' ${1:-'a  $b'} ${1:-~/x} ${1:+-n $1}", "", "<a  $b></home/x>"],
    ["printf '<%s>' ${1:+-n $1}", "a b", "<-n><a b>"],
    ['x=abc; echo "${x#$1}"', "?", "abc\n"],
  ])("%j with %j keeps its ordinary meaning", async (script, text, output) => {
    expect((await runner(script, shell))(text)).toBe(output);
  });
});
