// Reads the command line with Node's own parser, which adds nothing to a start.
import { type ParseArgsOptionsConfig, parseArgs } from "node:util";
import type { Flags } from "./invocation.ts";
import { COMMON_FLAGS, type Flag, type FlagTable, SUBCOMMANDS, type Subcommand } from "./subcommands.ts";

export interface Misuse {
  kind: "misuse";
  problem: string;
  slip?: { word: string; known: string[] };
  name?: string;
}

export type Parsed =
  | { kind: "run"; name: string; subcommand: Subcommand; flags: Flags; words: string[] }
  | { kind: "help"; name?: string }
  | { kind: "version" }
  | Misuse;

interface Scanned {
  flags: Flags;
  words: string[];
  mistake?: Pick<Misuse, "problem" | "slip">;
}

function scan(args: string[], table: FlagTable): Scanned {
  const known = new Map<string, Flag>(Object.entries(table));
  const options: ParseArgsOptionsConfig = {};
  for (const [name, { value, multiple = false, short }] of known)
    options[name] = { type: value ? "string" : "boolean", multiple, ...(short && { short }) };
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const mistakes = tokens.flatMap((token): Scanned["mistake"][] => {
    if (token.kind !== "option") return [];
    const flag = known.get(token.name);
    if (!flag) {
      const word = args[token.index]?.split("=")[0] ?? token.rawName;
      return [
        { problem: `There is no flag ${word} here`, slip: { word, known: [...known.keys()].map((n) => `--${n}`) } },
      ];
    }
    if (!flag.value) return token.value === undefined ? [] : [{ problem: `--${token.name} takes no value` }];
    // A chat's id starts with a minus too.
    const isMissing = token.value === undefined || (!token.inlineValue && /^-\D/.test(token.value));
    return isMissing ? [{ problem: `--${token.name} needs a value: --${token.name} ${flag.value}` }] : [];
  });
  return { flags: values as Flags, words: positionals, mistake: mistakes[0] };
}

export function parseArguments(given: string[]): Parsed {
  // A text such as "- backup done" is no flag.
  const text = given.includes("--") ? -1 : given.findIndex((arg) => /^-[^=]*\s/.test(arg));
  const args = text < 0 ? given : given.toSpliced(text, 0, "--");
  // Flags may come before the name, so it takes all of them to find it.
  const anyFlag = Object.assign({}, ...Object.values(SUBCOMMANDS).map(({ flags }) => flags), COMMON_FLAGS);
  const first = scan(args, anyFlag);
  if (first.flags.version) return { kind: "version" };
  const asksHelp = first.words[0] === "help";
  const name = first.words[asksHelp ? 1 : 0];
  const subcommand = name !== undefined && Object.hasOwn(SUBCOMMANDS, name) ? SUBCOMMANDS[name] : undefined;
  if (!subcommand && first.mistake) return { kind: "misuse", ...first.mistake };
  if (name === undefined || name === "help") return { kind: "help" };
  if (!subcommand) {
    const known = [...Object.keys(SUBCOMMANDS), "help", "--version"];
    return { kind: "misuse", problem: `There is no command "${name}"`, slip: { word: name, known } };
  }
  if (asksHelp || first.flags.help) return { kind: "help", name };

  const { flags, words, mistake } = scan(args, { ...subcommand.flags, ...COMMON_FLAGS });
  if (mistake) return { kind: "misuse", name, ...mistake };
  const { synopsis = "no arguments", min = 0, max = 0 } = subcommand.words ?? {};
  const count = words.length - 1;
  if (count < min || count > max) return { kind: "misuse", name, problem: `${name} takes ${synopsis}` };
  return { kind: "run", name, subcommand, flags, words: words.slice(1) };
}
