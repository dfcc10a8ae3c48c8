import type { Terminal as Emulator, IBuffer } from "@xterm/headless";
import { COLUMNS, ROWS } from "../ssh/protocol.ts";

const SCROLLBACK = 1000;
/** A flood is not drawn: past this backlog, only its newest bytes wait. */
const MAX_BACKLOG = 32 * 1024;

/** The rows from `from` on. Those that the terminal wrapped are joined again, so that a secret in them can be found. */
function linesOf(buffer: IBuffer, from: number): string {
  let [text, y] = ["", from];
  while (y > 0 && buffer.getLine(y)?.isWrapped) y--;
  for (; y < buffer.length; y++) {
    const goesOn = buffer.getLine(y + 1)?.isWrapped && y + 1 < buffer.length;
    const row = buffer.getLine(y)?.translateToString(true) ?? "";
    text += goesOn ? row : `${row.trimEnd()}\n`;
  }
  return text.trimEnd();
}

/** What a terminal shows for the bytes that it was sent. */
export class Screen {
  readonly #emulator: Emulator;
  #backlog = Buffer.alloc(0);
  #drawing: Promise<void> | undefined;
  #isWhole = true;

  /** `answer` gets the terminal's replies to a program's queries, such as where the cursor is. */
  static async open(answer: (keys: string) => void): Promise<Screen> {
    const { Terminal } = await import("./xterm-library.ts");
    const emulator = new Terminal({
      cols: COLUMNS,
      rows: ROWS,
      scrollback: SCROLLBACK,
      allowProposedApi: true,
      logLevel: "off",
    });
    emulator.onData(answer);
    return new Screen(emulator);
  }

  constructor(emulator: Emulator) {
    this.#emulator = emulator;
  }

  write(chunk: Buffer): void {
    this.#isWhole &&= this.#backlog.length + chunk.length <= MAX_BACKLOG;
    this.#backlog = Buffer.concat([this.#backlog, chunk]).subarray(-MAX_BACKLOG);
    this.#drawing ??= this.#draw();
  }

  async #draw(): Promise<void> {
    do {
      const bytes = this.#backlog;
      this.#backlog = Buffer.alloc(0);
      await new Promise<void>((resolve) => this.#emulator.write(bytes, resolve));
      this.#isWhole &&= this.#emulator.buffer.normal.baseY < SCROLLBACK;
    } while (this.#backlog.length > 0);
    this.#drawing = undefined;
  }

  visible(): string {
    const { active } = this.#emulator.buffer;
    return linesOf(active, active.baseY);
  }

  /** The row that the cursor is in. */
  prompt(): string {
    const { active } = this.#emulator.buffer;
    return active.getLine(active.baseY + active.cursorY)?.translateToString(true) ?? "";
  }

  /** Gives all that it shows and has scrolled past, or undefined if that was more than it keeps. */
  async close(): Promise<string | undefined> {
    await this.#drawing;
    const { normal, active } = this.#emulator.buffer;
    const shown = active.type === "normal" ? [normal] : [normal, active];
    const text = this.#isWhole ? shown.map((buffer) => linesOf(buffer, 0)).filter(Boolean) : undefined;
    this.#emulator.dispose();
    return text?.join("\n");
  }
}
