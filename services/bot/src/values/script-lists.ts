// Makes a bare checklist one argument for each ticked value, in a shell that has no arrays.
//
// Each value gets a variable, and `$list` becomes one word in which those stand quoted, with an unquoted line break
// between them. The shell splits at the breaks alone, and where it splits nothing, as in `x=$list`, the word is the whole text.

const BREAK = "_telerun_break";
const ASSIGNS = /^(for|select|read|unset|local|declare|typeset|getopts|mapfile|readarray)$/;

const itemName = (position: string | number, index: number): string => `_telerun_${position}_${index + 1}`;

export function itemsOf(value: string): string[] {
  return value.split("\n").filter((item) => item !== "");
}

/** Follows a script from its start, to know where a name still means a checklist and not something of the script's own. */
export class ScriptLists {
  readonly #positions: Map<string, number>;
  readonly #count: number;
  readonly #break: string;
  readonly #shifts: boolean;
  readonly #assigned = new Set<string>();
  /** For each open bracket, whether it is in a function's body. */
  readonly #brackets: boolean[] = [];
  #awaitsBody = false;

  constructor(parameters: { names: string[]; multiple?: boolean }[], source: string, shell: string) {
    this.#positions = new Map(
      parameters.flatMap(({ names, multiple }, at) =>
        multiple ? [String(at + 1), ...names].map((name) => [name, at + 1] as const) : [],
      ),
    );
    this.#count = parameters.length;
    this.#break = shell.startsWith("zsh") ? `\${=${BREAK}}` : `\${${BREAK}}`;
    this.#shifts = /\bshift\b/.test(source);
  }

  /** What stands for a bare `$name`, or undefined if that is no checklist. `fallback` is a `:-word` in it. */
  expand(name: string, fallback?: string): string | undefined {
    if (name === "@") return fallback === undefined ? this.#all() : undefined;
    const position = this.#positions.get(name);
    if (position === undefined || !this.#holds(name)) return undefined;
    const items = `"\${${itemName(position, 0)}${fallback ?? ""}}"${this.#break.replace(BREAK, `_telerun_${position}_more`)}`;
    return fallback === undefined ? `\${${name}:+${items}}` : items;
  }

  #all(): string | undefined {
    if (this.#positions.size === 0 || !this.#holds("@")) return undefined;
    const words = Array.from({ length: this.#count }, (_, at) => this.expand(String(at + 1)) ?? `"\${${at + 1}}"`);
    return words.join(this.#break);
  }

  #holds(name: string): boolean {
    const isPosition = /^[\d@]/.test(name);
    return isPosition ? !this.#brackets.at(-1) && !this.#assigned.has("@") : !this.#assigned.has(name);
  }

  functionHeader(): void {
    this.#awaitsBody = true;
  }

  /** A keyword or a parenthesis. */
  keyword(text: string): void {
    if (text === "{" || text === "(") {
      this.#brackets.push(this.#awaitsBody || (this.#brackets.at(-1) ?? false));
      this.#awaitsBody = false;
    }
    if (text === "}" || text === ")") this.#brackets.pop();
    // In a loop, a `shift` further down comes first from the second round on.
    if (/^(while|until)$/.test(text) && this.#shifts && !this.#brackets.at(-1)) this.#assigned.add("@");
  }

  ended(words: { text: string }[]): void {
    if (this.#positions.size === 0) return;
    const [program = "", ...args] = words.map(({ text }) => text).filter((text) => !/^\w+\+?=/.test(text));
    for (const { text } of program === "" || program === "export" || ASSIGNS.test(program) ? words : [])
      this.#assigned.add(/^(\w+)\+?=/.exec(text)?.[1] ?? "");
    if (ASSIGNS.test(program)) for (const name of program === "for" ? args.slice(0, 1) : args) this.#assigned.add(name);
    const setsPositions =
      program === "set" && args.some((text, at) => /^(--$|[^-+])/.test(text) && !/^[-+]\w*o$/.test(args[at - 1] ?? ""));
    if ((program === "shift" || setsPositions) && !this.#brackets.at(-1)) this.#assigned.add("@");
  }
}

/** The variables that a script's checklists need. `lists` has the ticked values, by key. */
export function listVariables(lists: Map<string, string[]>): [string, string][] {
  const items = [...lists]
    .filter(([key]) => /^\d/.test(key))
    .flatMap(([position, values]) => values.map((value, at): [string, string] => [itemName(position, at), value]));
  return [[BREAK, "\n"], ...items];
}

/** Names as many variables as there are ticked values. Only their number reaches the script's text. */
export function spreadLists(script: string, lists: Map<string, string[]>): string {
  return script.replace(/\$\{(=?)_telerun_(\d+)_more\}/g, (_, flag: string, position: string) =>
    (lists.get(position) ?? [])
      .slice(1)
      .map((_value, at) => `\${${flag}${BREAK}}"\${${itemName(position, at + 1)}}"`)
      .join(""),
  );
}
