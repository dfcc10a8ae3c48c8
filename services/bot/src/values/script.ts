// Puts quotes around a script's bare `$1` and `$name`, once, when the config loads.
//
// No user's text passes through here: values reach the shell as arguments and variables, and a shell does not parse
// what it expands. So a construct that this scanner misreads can at worst split a value into words.

export interface Word {
  text: string;
  /** The parameters that the word expands, at any depth. */
  names: string[];
}

export interface SimpleCommand {
  words: Word[];
  /** The parameters that reach its standard input, by a pipe or a here-document. */
  input: string[];
}

export interface Scan {
  script: string;
  /** Every parameter that the script expands. */
  names: string[];
  commands: SimpleCommand[];
  /** Every name that appears in arithmetic. */
  arithmetic: string[];
}

interface HereDocument {
  delimiter: string;
  literal: boolean;
  stripTabs: boolean;
  command: SimpleCommand;
}

const LEADING_KEYWORDS = new Set(["if", "then", "elif", "else", "while", "until", "do", "!", "{"]);

export function quoteValues(source: string, isValue: (name: string) => boolean): Scan {
  const scan: Scan = { script: "", names: [], commands: [], arithmetic: [] };
  scan.script = new Scanner(source, (name) => /^([1-9]\d*|[@*])$/.test(name) || isValue(name), scan).list(false);
  return scan;
}

/** Each method reads one construct and returns its text, rewritten. */
class Scanner {
  readonly #source: string;
  readonly #isValue: (name: string) => boolean;
  readonly #scan: Scan;
  #at = 0;
  #documents: HereDocument[] = [];

  constructor(source: string, isValue: (name: string) => boolean, scan: Scan) {
    this.#source = source;
    this.#isValue = isValue;
    this.#scan = scan;
  }

  /** Commands, up to the end or, when nested, to the `)` that closes them. */
  list(nested: boolean): string {
    let out = "";
    // A case pattern's `)` closes nothing, so open `case`s are counted along with parentheses.
    const open: string[] = [];
    let command = this.#begin([]);
    while (this.#at < this.#source.length) {
      const filler = this.#take(/[ \t]+|\\\n|#[^\n]*/y);
      if (filler) {
        out += filler;
        continue;
      }
      if (nested && open.length === 0 && this.#source[this.#at] === ")") break;
      if (command.words.length === 0 && this.#take(/\(\((?=[^\n]*\)\))/y)) {
        out += `((${this.#arithmetic()}`;
        continue;
      }
      const redirect = this.#take(/<<<|<<-?|[<>][&|>]?/y);
      if (redirect) {
        out += redirect + (/^<<-?$/.test(redirect) ? this.#delimiter(redirect === "<<-", command) : "");
        continue;
      }
      const operator = this.#take(/\|\||[;&|()\n]/y);
      if (operator) {
        if (operator === "(") open.push(operator);
        if (operator === ")" && open.at(-1) === "(") open.pop();
        out += operator + (operator === "\n" ? this.#bodies() : "");
        command = this.#begin(operator === "|" ? [...command.input, ...command.words.flatMap((w) => w.names)] : []);
        continue;
      }
      const known = this.#scan.names.length;
      const text = this.#until(/[ \t\n;&|()<>]/, false);
      out += text;
      if (command.words.length === 0) {
        if (text === "case") open.push(text);
        if (text === "esac" && open.at(-1) === "case") open.pop();
        if (LEADING_KEYWORDS.has(text)) continue;
      }
      command.words.push({ text, names: this.#scan.names.slice(known) });
      if (command.words[0]?.text === "case" && command.words.length === 3) command = this.#begin([]);
    }
    return out;
  }

  #begin(input: string[]): SimpleCommand {
    const command = { words: [], input };
    this.#scan.commands.push(command);
    return command;
  }

  #take(sticky: RegExp): string {
    sticky.lastIndex = this.#at;
    const text = sticky.exec(this.#source)?.[0] ?? "";
    this.#at += text.length;
    return text;
  }

  /** Text with its expansions, up to an unquoted `stop`. `quoted` means inside double quotes or a here-document. */
  #until(stop: RegExp | undefined, quoted: boolean): string {
    let out = "";
    for (let char = this.#source[this.#at]; char !== undefined && !stop?.test(char); char = this.#source[this.#at]) {
      if (char === "$") out += this.#dollar(quoted);
      else if (char === "`") out += this.#backquotes(quoted && stop !== undefined);
      else if (char === '"' && stop) out += this.#take(/"/y) + this.#until(/"/, true) + this.#take(/"/y);
      else if (char === "'" && !quoted) out += this.#take(/'[^']*'?/y);
      else out += this.#take(/\\?./sy);
    }
    return out;
  }

  #dollar(quoted: boolean): string {
    if (this.#take(/\$\(\(/y)) return `$((${this.#arithmetic()}`;
    if (this.#take(/\$\(/y)) return `$(${this.list(true)}${this.#take(/\)/y)}`;
    const plain = this.#take(/\$(?:[\d@*]|[A-Za-z_]\w*|\{(?:\w+|[@*])\})/y);
    if (plain) {
      const name = plain.replace(/[${}]/g, "");
      this.#scan.names.push(name);
      if (quoted || !this.#isValue(name)) return plain;
      return /[@*]/.test(name) ? `\${1+"${plain}"}` : `\${${name}:+"${plain}"}`;
    }
    const head = this.#take(/\$\{(?:\w+|[@*])/y);
    if (head) return this.#modified(head, quoted);
    // `$$` and `$#` go as one, so that the second character starts neither an expansion nor a comment.
    return this.#take(quoted ? /\$[$#]?/y : /\$(?:[$#]|\{#|'(?:\\.|[^\\'])*')?/sy);
  }

  /** `${name:-word}` and its kin. */
  #modified(head: string, quoted: boolean): string {
    const name = head.slice(2);
    this.#scan.names.push(name);
    const operator = this.#take(/:?[-=?+]|##?|%%?/y);
    // Outer double quotes do not reach into a pattern.
    const isPattern = /^[#%]/.test(operator);
    const word = this.#until(/\}/, quoted && !isPattern);
    const close = this.#take(/\}/y);
    if (quoted || !this.#isValue(name) || operator.endsWith("+")) return head + operator + word + close;
    return `"${head}${operator}${isPattern ? word : forDoubleQuotes(word)}${close}"`;
  }

  #arithmetic(): string {
    let out = "";
    for (let depth = 2; depth > 0 && this.#at < this.#source.length; ) {
      out += this.#until(/[()]/, true);
      const paren = this.#take(/[()]/y);
      depth += paren === "(" ? 1 : -1;
      out += paren;
    }
    for (const [, position, name] of out.matchAll(/\$\{?(\d+)|([a-z_]\w*)/g))
      this.#scan.arithmetic.push(position ?? name ?? "");
    return out;
  }

  /** Becomes `$(…)`, because shells disagree about double quotes inside backquotes. */
  #backquotes(inDoubleQuotes: boolean): string {
    const whole = this.#take(/`(?:\\.|[^\\`])*`/sy);
    if (!whole) return this.#take(/`/y);
    const inner = whole.slice(1, -1).replace(inDoubleQuotes ? /\\([$`\\"])/g : /\\([$`\\])/g, "$1");
    return `$( ${new Scanner(inner, this.#isValue, this.#scan).list(false)}\n)`;
  }

  #delimiter(stripTabs: boolean, command: SimpleCommand): string {
    const text = this.#take(/[ \t]*(?:'[^']*'|"[^"]*"|\\.|[^\s;&|()<>])*/y);
    const delimiter = text.trim().replace(/['"\\]/g, "");
    this.#documents.push({ delimiter, literal: /['"\\]/.test(text), stripTabs, command });
    return text;
  }

  /** The bodies of the here-documents that the line just ended has opened. */
  #bodies(): string {
    let out = "";
    for (const { delimiter, literal, stripTabs, command } of this.#documents.splice(0)) {
      let body = "";
      let line = this.#take(/[^\n]*\n?/y);
      while (line !== "" && line.replace(stripTabs ? /^\t*|\n$/g : /\n$/, "") !== delimiter) {
        body += line;
        line = this.#take(/[^\n]*\n?/y);
      }
      const known = this.#scan.names.length;
      out += (literal ? body : new Scanner(body, this.#isValue, this.#scan).#until(undefined, true)) + line;
      command.input.push(...this.#scan.names.slice(known));
    }
    return out;
  }
}

/** Keeps the meaning of a default's `~`, single quotes and backslashes once double quotes go around it. */
function forDoubleQuotes(word: string): string {
  if (/\$\(/.test(word)) return word;
  return word
    .replace(/"(?:\\.|[^\\"])*"|'([^']*)'|\\(.)/gs, (all, single?: string, escaped?: string) => {
      const text = single ?? escaped;
      return text === undefined ? all : `"${text.replace(/[$`"\\]/g, "\\$&")}"`;
    })
    .replace(/^~(?=\/|$)/, "${HOME}");
}
