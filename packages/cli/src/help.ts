import { didYouMean } from "@telerun/bot/config/problems";
import type { Misuse } from "./arguments.ts";
import { COMMON_FLAGS, type FlagTable, SUBCOMMANDS } from "./subcommands.ts";

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function describeFlags(flags: FlagTable): string {
  return columns(
    Object.entries(flags).map(([name, { short, value, multiple, help }]) => [
      `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`,
      multiple ? `${help}; may be repeated` : help,
    ]),
  );
}

function synopsis(name: string): string {
  return `${name} ${SUBCOMMANDS[name]?.words?.synopsis ?? ""}`.trim();
}

/** The help of one subcommand, or the list of them all. */
export function help(name = ""): string {
  const subcommand = SUBCOMMANDS[name];
  if (!subcommand) {
    return [
      "Usage: telerun COMMAND [FLAGS]",
      columns(Object.entries(SUBCOMMANDS).map(([name, { summary }]) => [synopsis(name), summary])),
      describeFlags(COMMON_FLAGS),
      '"telerun COMMAND --help" tells more.',
    ].join("\n\n");
  }
  const { summary, details, flags } = subcommand;
  return [
    `Usage: telerun ${synopsis(name)} [FLAGS]`,
    `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.\n${details}`,
    describeFlags({ ...flags, ...COMMON_FLAGS }),
  ].join("\n\n");
}

export function explainMisuse({ problem, slip, name }: Misuse): string {
  const hint = slip ? didYouMean(slip.word, slip.known) : "";
  return `${problem}${hint || "."}\n\n${help(name)}`;
}
