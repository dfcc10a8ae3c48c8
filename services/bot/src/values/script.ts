// Puts quotes around a script's bare `$1` and `$name`, once, when the config loads.
//
// No user's text passes through here: values reach the shell as arguments and variables, and a shell does not parse
// what it expands. So a construct that this scanner misreads can at worst split a value into words.

import { emptyScan, noteArithmetic, noteLiteral, noteModifier, type Scan, type SimpleCommand } from "./scan.ts";
import { CommandList } from "./script-commands.ts";
import type { ScriptLists } from "./script-lists.ts";
import { forDoubleQuotes } from "./script-quotes.ts";

interface HereDocument {
  delimiter: string;
  literal: boolean;
  stripTabs: boolean;
  command: SimpleCommand;
}

/** Each level of nesting lists the names within it again, so the lists are bounded. */
const MAX_NAMES = 256;

export function quoteValues(source: string, isValue: (name: string) => boolean, lists?: ScriptLists): Scan {
  const scan = { ...emptyScan(), lists };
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
  #list: CommandList | undefined;
  #line = { end: 0, lastClose: 0 };
  #arithmeticDepth = 0;

  constructor(source: string, isValue: (name: string) => boolean, scan: Scan) {
    this.#source = source;
    this.#isValue = isValue;
    this.#scan = scan;
  }

  /** Commands, up to the end or, when nested, to the `)` that closes them. */
  list(nested: boolean): string {
    let out = "";
    const outer = this.#list;
    const list = new CommandList(this.#scan);
    this.#list = list;
    while (this.#at < this.#source.length) {
      const filler = this.#take(/[ \t]+|\\\n|#[^\n]*/y);
      if (filler) {
        out += filler;
        continue;
      }
      if (nested && list.isBalanced && this.#source[this.#at] === ")") break;
      if (list.admitsArithmetic && this.#opensArithmetic()) {
        this.#scan.bashisms.add("(( … ))");
        out += this.#take(/\(\(/y) + this.#arithmetic();
        continue;
      }
      const redirect = this.#take(/<<<|<<-?|[<>][&|>]?|&>>?/y);
      if (redirect) {
        if (/^<<-?$/.test(redirect)) out += redirect + this.#delimiter(redirect === "<<-", list.command);
        else out += list.redirect(redirect, this.#source[this.#at]);
        continue;
      }
      const operator = this.#take(/\|[|&]|[;&|()\n]/y);
      if (operator) {
        list.operator(operator, this.#source[this.#at - 2]);
        out += operator + (operator === "\n" ? this.#bodies() : "");
        continue;
      }
      const known = this.#scan.names.length;
      const text = this.#until(/[ \t\n;&|()<>]/, false);
      out += text;
      list.word({ text, names: this.#namesSince(known) });
    }
    this.#list = outer;
    return out;
  }

  #namesSince(known: number): string[] {
    return this.#scan.names.slice(known, known + MAX_NAMES);
  }

  /** `((` is two subshells unless `))` follows on its line. Each line is searched once. */
  #opensArithmetic(): boolean {
    if (!this.#source.startsWith("((", this.#at)) return false;
    if (this.#at >= this.#line.end) {
      const end = (this.#source.indexOf("\n", this.#at) + 1 || this.#source.length + 1) - 1;
      this.#line = { end, lastClose: this.#at + this.#source.slice(this.#at, end).lastIndexOf("))") };
    }
    return this.#line.lastClose > this.#at;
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
      else if (char === "'" && !quoted) out += this.#singleQuotes();
      else out += this.#take(/\\?./sy);
    }
    return out;
  }

  #singleQuotes(): string {
    const text = this.#take(/'[^']*'?/y);
    if (this.#list) noteLiteral(this.#list.command, text, false);
    return text;
  }

  #dollar(quoted: boolean): string {
    // Bash's `$[…]` and `${!name}` are only looked at, since to another shell they are plain text or an error.
    const [, sum, pointer] = /^\$(?:\[([^\]]*)|\{!(\w+)\})/.exec(this.#source.slice(this.#at, this.#at + 64)) ?? [];
    if (sum) noteArithmetic(this.#scan, sum);
    if (pointer) this.#scan.indirect.push(pointer);
    if (this.#take(/\$\(\(/y)) return `$((${this.#arithmetic()}`;
    if (this.#take(/\$\(/y)) return `$(${this.list(true)}${this.#take(/\)/y)}`;
    const plain = this.#take(/\$(?:[\d@*]|[A-Za-z_]\w*|\{(?:\w+|[@*])\})/y);
    if (plain) {
      const name = plain.replace(/[${}]/g, "");
      this.#scan.names.push(name);
      if (quoted || !this.#isValue(name)) return plain;
      return this.#scan.lists?.expand(name) ?? (/[@*]/.test(name) ? `\${1+"${plain}"}` : `\${${name}:+"${plain}"}`);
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
    const operator = this.#take(/:?[-=?+]|##?|%%?|\/\/?/y);
    // Outer double quotes do not reach into a pattern.
    const isPattern = /^[#%/]/.test(operator);
    const word = this.#until(/\}/, quoted && !isPattern);
    const close = this.#take(/\}/y);
    noteModifier(this.#scan, name, operator || word);
    if (quoted || !this.#isValue(name) || operator.endsWith("+")) return head + operator + word + close;
    const items = /^:[-?]/.test(operator) && this.#scan.lists?.expand(name, operator + forDoubleQuotes(word));
    return items || `"${head}${operator}${isPattern ? word : forDoubleQuotes(word)}${close}"`;
  }

  #arithmetic(): string {
    let out = "";
    this.#arithmeticDepth++;
    for (let depth = 2; depth > 0 && this.#at < this.#source.length; ) {
      out += this.#until(/[()]/, true);
      const paren = this.#take(/[()]/y);
      depth += paren === "(" ? 1 : -1;
      out += paren;
    }
    if (--this.#arithmeticDepth === 0) noteArithmetic(this.#scan, out);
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
      command.input.push(...this.#namesSince(known));
      if (literal) noteLiteral(command, body, true);
    }
    return out;
  }
}
