import type { Command } from "../config/model.ts";
import type { Values } from "../values/template.ts";
import { firstWord, spellings } from "./words.ts";

export interface Match {
  command: Command;
  values: Values;
}

/** The first block that takes the text. Every block gets the text as typed before any gets it repaired. */
export function match(blocks: Command[], args: string): Match | undefined {
  for (const text of spellings(args)) {
    for (const command of blocks) {
      const texts = command.regex ? command.regex.match(text) : split(command, text);
      if (!texts) continue;
      const values = new Map(texts.map((value, index) => [String(index + 1), value]));
      for (const [index, name] of command.regex?.groups.entries() ?? []) if (name) values.set(name, texts[index] ?? "");
      return { command, values };
    }
  }
  return undefined;
}

function split({ parameters }: Command, text: string): string[] | undefined {
  const texts: string[] = [];
  let remaining = text;
  for (const index of parameters.keys()) {
    const { word, rest } = firstWord(remaining);
    const takesRest = index === parameters.length - 1 && rest !== "";
    if (remaining === "" || word.startsWith("-") || remaining.includes("\0")) return undefined;
    texts.push(takesRest ? remaining : word);
    remaining = takesRest ? "" : rest;
  }
  return remaining === "" ? texts : undefined;
}

export function usage({ name, parameters, regex }: Command): string {
  const described = parameters.map(({ label }) => `<${label}>`);
  return [`/${name}`, ...(described.length === 0 && regex ? [`<text that matches ${regex.source}>`] : described)].join(
    " ",
  );
}
