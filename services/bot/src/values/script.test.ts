import { describe, expect, test } from "vitest";
import { arrivesWhole, BASH_POSITIONS, POSITIONS, scriptRunner } from "../../../../test/support/scripts.ts";

describe.each(["/bin/sh", "bash"])("%s", (shell) => {
  const settings = `shell = "${shell}"`;

  test.each(POSITIONS)("any text arrives whole, and nothing else runs: %j", async (script) => {
    await arrivesWhole(await scriptRunner(script, { settings }), { end: /^cat <<-?EOF/.test(script) ? "\n" : "" });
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
    expect(await (await scriptRunner(script, { settings, mayWarn: true }))(text)).toBe(output);
  });
});

test.each(BASH_POSITIONS)("under #!/bin/bash any text arrives whole: %j", async (script) => {
  await arrivesWhole(await scriptRunner(`#!/bin/bash\n${script}`), { numRuns: 12 });
});

test.each([
  ["#!/usr/bin/env bash\n", ""],
  ["#!/usr/bin/env -S bash -euo pipefail\n", ""],
  ["#! /bin/bash -\n", ""],
  ["", 'shell = "bash"'],
  ["", 'shell = "bash -eu"'],
  ["function unused { :; }\n", ""],
])("%j with %j is run by bash, and any text arrives whole", async (start, more) => {
  const run = await scriptRunner(`${start}[ -n "$BASH_VERSION" ] && printf '[%s]' $text`, { more });
  await arrivesWhole(run, { numRuns: 10 });
});

test.each([
  "#!/usr/bin/env node\nconst $1 = `[${process.argv[2]}]`; process.stdout.write($1)",
  `#!${process.execPath} --no-warnings\nprocess.stdout.write("[" + process.env.text + "]")`,
  '#!/usr/bin/awk -f\nBEGIN { printf "[%s]", ARGV[1] }',
])("another interpreter gets its script unchanged, and any text whole: %j", async (script) => {
  await arrivesWhole(await scriptRunner(script), { numRuns: 8 });
});

test("a #! line replaces the shell of the config, and a comment that looks like one does not", async () => {
  const settings = 'shell = "/no/such/shell"';
  expect(await (await scriptRunner("#!/bin/sh\necho $1", { settings }))("a")).toBe("a\n");
  expect(await (await scriptRunner("#!!! careful\necho $1"))("a")).toBe("a\n");
});
