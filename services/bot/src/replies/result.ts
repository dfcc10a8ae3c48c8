import { messageOf } from "@telerun/shared/errors";
import type { Redactor } from "@telerun/shared/redact";
import type { Output } from "../actions/action.ts";
import type { Spool } from "../store/spool.ts";
import type { Content } from "./letter.ts";
import { MAX_TEXT, plainText, type Text } from "./text.ts";
import { formatSize, lastLines, summarize, transcribe } from "./transcript.ts";

export interface Presentation {
  /** The command's name, for naming files. */
  name: string;
  format: "code" | "text" | "html";
  /** Lines to go above and below the output. */
  header: string[];
  footer: string[];
  redact: Redactor;
  spool: Spool;
}

export interface Rendered {
  /** One message, or two when a file follows. */
  contents: Content[];
  /** For the history. */
  stored: string;
}

function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

function compose(header: string[], body: string, footer: string[], asCode: boolean): Text {
  const parts = [...header, ...(body ? [asCode ? { pre: body } : body] : []), ...footer];
  return parts.length === 0
    ? [{ italic: "Done, no output." }]
    : parts.flatMap((part, at) => (at ? ["\n", part] : [part]));
}

/** Output that fits is one message. Longer output shows its last lines, and follows whole as a file. */
export async function renderResult(
  output: Output,
  { name, format, header, footer, redact, spool }: Presentation,
): Promise<Rendered> {
  const { sections } = output;
  const stored = await summarize(transcribe(sections, redact));
  const dropped = sections.reduce((sum, { capture }) => sum + capture.dropped, 0);
  const notes = [
    ...(dropped ? [`Over max_output: ${formatSize(dropped)} from the middle is left out.`] : []),
    ...footer,
  ];
  const text = compose(header, stored, notes, format === "code");
  if (plainText(text).length <= MAX_TEXT) {
    const html = [...header.map(escapeHtml), stored, ...notes.map(escapeHtml)].join("\n");
    return { contents: [format === "html" && stored ? { text, html } : { text }], stored };
  }
  const tail = lastLines(stored, 30, 1500);
  const preview = (note: string): Content => ({ text: compose(header, tail, [note, ...notes], format === "code") });
  try {
    const file = { spool: await spool.write(transcribe(sections, redact)), name: `${name}.txt` };
    return {
      contents: [preview("That is the end of the output. The rest is in the file."), { text: [], file }],
      stored,
    };
  } catch (error) {
    return {
      contents: [preview(`That is the end of the output. The rest could not be saved: ${messageOf(error)}`)],
      stored,
    };
  }
}
