// What the scanner learns about a script, besides its rewritten text. It feeds checks and warnings.
import type { ScriptLists } from "./script-lists.ts";

export interface Word {
  text: string;
  /** The parameters that the word expands, at any depth. */
  names: string[];
  /** Whether it is the `name=` before an array's items. */
  isArray?: boolean;
}

export interface SimpleCommand {
  words: Word[];
  /** The parameters that reach its standard input, by a here-document or a here-string. */
  input: string[];
  /** The command whose output it reads. */
  pipedFrom?: SimpleCommand;
  /** The keyword before it, such as `while`. */
  keyword?: string;
  /** Its texts in which nothing expands: in single quotes, or in a here-document with a quoted delimiter. */
  literals?: { text: string; isDocument: boolean }[];
}

export interface Scan {
  script: string;
  /** Every parameter that the script expands. */
  names: string[];
  commands: SimpleCommand[];
  /** Every name that appears in arithmetic, which in bash includes an index and an offset. */
  arithmetic: string[];
  /** The parameters whose value bash reads as a variable's name or as a prompt, and so can run. */
  indirect: string[];
  /** The syntax in it that a POSIX shell need not have. */
  bashisms: Set<string>;
  lists?: ScriptLists;
}

export function emptyScan(): Scan {
  return { script: "", names: [], commands: [], arithmetic: [], indirect: [], bashisms: new Set() };
}

export function noteLiteral(command: SimpleCommand, text: string, isDocument: boolean): void {
  if (!text.includes("$")) return;
  command.literals ??= [];
  command.literals.push({ text, isDocument });
}

/** Arithmetic reads a variable with or without its `$`. */
export function noteArithmetic(scan: Scan, text: string): void {
  for (const [, position, name] of text.matchAll(/\$\{?(\d+)|([a-z_]\w*)/g))
    scan.arithmetic.push(position ?? name ?? "");
}

/** Notes what only bash has in `${name…}`. `rest` follows the name. */
export function noteModifier(scan: Scan, name: string, rest: string): void {
  const index = /^\[[^\]]*\]/.exec(rest)?.[0] ?? "";
  const modifier = rest.slice(index.length);
  const isOffset = /^:[^-=?+]/.test(modifier);
  noteArithmetic(scan, isOffset ? rest : index);
  if (modifier === "@P") scan.indirect.push(name);
  if (index || isOffset || /^[/^,@]/.test(modifier)) scan.bashisms.add(`\${${name}${rest[0]}…}`);
}
