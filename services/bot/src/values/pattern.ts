import type { RRegex } from "rregex";

/** A Rust regex that must match a whole text. Matching takes linear time, whatever a user sends. */
export interface Pattern {
  source: string;
  /** One entry a group: its name, or null. */
  groups: (string | null)[];
  /** The groups' texts; a group that took no part gives "". */
  match(text: string): string[] | undefined;
}

/** Throws an Error that says what is wrong with the pattern. */
export type Compile = (source: string) => Pattern;

// Shared between commands and reloads: a Unicode `\w` takes milliseconds and much memory to compile.
const compiled = new Map<string, Pattern>();

/** The engine is WebAssembly, and is loaded only for a config that has a pattern. */
export async function loadRegexEngine(): Promise<Compile> {
  const engine = await import("rregex");
  return (source) => {
    if (!compiled.has(source)) compiled.set(source, compile(engine.RRegex, source));
    return compiled.get(source) as Pattern;
  };
}

function compile(Engine: typeof RRegex, source: string): Pattern {
  let regex: RRegex;
  try {
    // Alone first, or `a)|(b` would get out of the anchors.
    new Engine(source).free();
    // The line break ends a comment under (?x), and under the (?x) just before it is no part of the pattern.
    regex = new Engine(`\\A(?s:${source}(?x)\n)\\z`);
  } catch (error) {
    throw new Error(
      String(error)
        .split("\n")
        .at(-1)
        ?.replace(/^error: /i, ""),
    );
  }
  const groups = regex.captureNames().slice(1);
  // rregex's captures() leaves out groups that took no part, which shifts the rest. A replacement keeps their places.
  const everyGroup = groups.map((_, index) => `\${${index + 1}}`).join("\0");
  return {
    source,
    groups,
    match(text) {
      if (text.includes("\0") || !regex.isMatch(text)) return undefined;
      return groups.length === 0 ? [] : regex.replace(text, everyGroup).split("\0");
    },
  };
}
