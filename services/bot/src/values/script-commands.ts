import { noteArithmetic, type Scan, type SimpleCommand, type Word } from "./scan.ts";

const LEADING_KEYWORDS = new Set(["if", "then", "elif", "else", "while", "until", "do", "!", "{"]);
const BASH_COMMANDS = new Set(["[[", "source", "declare", "shopt", "mapfile", "readarray", "let", "pushd"]);

/** Groups the scanner's words and operators into simple commands. It changes no text. */
export class CommandList {
  command: SimpleCommand;
  readonly #scan: Scan;
  /** A case pattern's `)` closes nothing, so open `case`s are counted along with parentheses. */
  readonly #open: ("(" | "array" | "case")[] = [];
  /** The redirection that the next word belongs to. */
  #redirect = "";

  constructor(scan: Scan) {
    this.#scan = scan;
    this.command = this.#begin();
  }

  get isBalanced(): boolean {
    return this.#open.length === 0;
  }

  get admitsArithmetic(): boolean {
    const { words } = this.command;
    return words.length === 0 || (words.length === 1 && words[0]?.text === "for");
  }

  /** Within `[[ … ]]` and an array's parentheses, operators end no command. */
  get #isWithinWords(): boolean {
    const { words } = this.command;
    return this.#open.at(-1) === "array" || (words[0]?.text === "[[" && words.at(-1)?.text !== "]]");
  }

  redirect(text: string, next: string | undefined): string {
    if (text === "<<<" || text.startsWith("&")) this.#scan.bashisms.add(text);
    if (next === "(") this.#scan.bashisms.add(`${text}(…)`);
    this.#redirect = text;
    return text;
  }

  operator(text: string, before: string | undefined): void {
    const wasWithinWords = this.#isWithinWords;
    const { lists } = this.#scan;
    if (!wasWithinWords) lists?.ended(this.command.words);
    if (text === "(" || (text === ")" && this.#open.at(-1) !== "case")) lists?.keyword(text);
    if (text === ")" && before === "(" && this.#open.at(-1) === "(") lists?.functionHeader();
    this.#redirect = "";
    if (text === "(") this.#open.push(before === "=" ? "array" : "(");
    const last = this.command.words.at(-1);
    if (text === "(" && before === "=" && last) {
      last.isArray = true;
      this.#scan.bashisms.add("an array");
    }
    if (text === ")" && this.#open.at(-1) !== "case") this.#open.pop();
    if (wasWithinWords || this.#isWithinWords) return;
    const pipedFrom = text === "|" || text === "|&" ? this.command : undefined;
    // A pipeline goes on after a line break, and into a subshell.
    if (!(this.command.pipedFrom && this.command.words.length === 0)) this.command = this.#begin(pipedFrom);
  }

  word(word: Word): void {
    const { text } = word;
    const { words, input } = this.command;
    if (this.#redirect) {
      if (this.#redirect === "<<<") input.push(...word.names);
      this.#redirect = "";
      return;
    }
    if (words.length === 0) {
      this.#scan.lists?.keyword(text);
      if (text === "case") this.#open.push(text);
      if (text === "esac" && this.#open.at(-1) === "case") this.#open.pop();
      if (BASH_COMMANDS.has(text)) this.#scan.bashisms.add(text);
      if (LEADING_KEYWORDS.has(text)) {
        this.command.keyword = text;
        return;
      }
    }
    if (words.length === 0 || this.#open.at(-1) === "array")
      noteArithmetic(this.#scan, /^\w*\[(.*)\]\+?=/s.exec(text)?.[1] ?? "");
    if (/^\{\w+\.\.\w+\}$/.test(text)) this.#scan.bashisms.add("{a..b}");
    words.push(word);
    const first = words[0]?.text;
    if (first === "function" && words.length === 2) {
      this.#scan.bashisms.add(first);
      this.#scan.lists?.functionHeader();
    }
    if (words.length === (first === "case" ? 3 : first === "function" ? 2 : 0)) this.command = this.#begin();
  }

  #begin(pipedFrom?: SimpleCommand): SimpleCommand {
    const command = { words: [], input: [], pipedFrom };
    this.#scan.commands.push(command);
    return command;
  }
}
