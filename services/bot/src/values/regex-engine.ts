// rregex's allocator hardly reuses what is freed: a compile costs it hundreds of KB for good, and a match of a long
// text tens. WebAssembly memory cannot shrink, so the engine is replaced once it has wasted enough.
import { createRequire } from "node:module";
import type { RRegex } from "rregex";
import { collectGarbage } from "./garbage.ts";

const MAX_WASTE = 6 * 2 ** 20;
const MAX_TOTAL = 48 * 2 ** 20;

interface Engine {
  library: { RRegex: typeof RRegex; __wasm: { memory: { buffer: ArrayBuffer } } };
  compiled: Map<string, RRegex>;
  /** Bytes that a new engine would need again: its own, and those of patterns that were compiled for a match. */
  needed: number;
}

let engine: Engine | undefined;

function sizeOf({ library }: Pick<Engine, "library">): number {
  return library.__wasm.memory.buffer.byteLength;
}

/** Loads on first use, so a config without patterns does without it. */
function currentEngine(): Engine {
  if (engine && sizeOf(engine) > Math.min(engine.needed + MAX_WASTE, MAX_TOTAL)) {
    engine = undefined;
    // Left alone, the collector would let several old engines pile up.
    collectGarbage();
  }
  if (!engine) {
    // The package's "imports" map this name, in the source tree and in the bundle.
    const load = createRequire(import.meta.filename);
    const library = load("#rregex") as Engine["library"];
    delete load.cache[load.resolve("#rregex")];
    engine = { library, compiled: new Map(), needed: sizeOf({ library }) };
  }
  return engine;
}

/** The compiled regex, for use at once: it must not be kept. Throws if the source is not valid. */
export function regexFor(source: string, purpose: "check" | "match"): RRegex {
  const current = currentEngine();
  const before = sizeOf(current);
  const regex = current.compiled.get(source) ?? new current.library.RRegex(source);
  current.compiled.set(source, regex);
  if (purpose === "match") current.needed += sizeOf(current) - before;
  return regex;
}
