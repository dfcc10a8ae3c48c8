import { messageOf } from "@telerun/shared/errors";
import type { Redactor } from "@telerun/shared/redact";
import type { Output } from "../actions/action.ts";
import type { Context } from "../context.ts";
import { fileLimits } from "../telegram/client.ts";
import { safeFileName } from "../values/parameter.ts";
import { sniff } from "./binary.ts";
import type { Content } from "./letter.ts";
import { MAX_CAPTION, MAX_TEXT, plainText, type Text } from "./text.ts";
import { formatSize, lastLines, summarize, transcribe } from "./transcript.ts";

const MAX_PHOTO = 10 * 2 ** 20;

export interface Presentation {
  /** The command's name, for naming files. */
  name: string;
  format: "code" | "text" | "html";
  /** Standard output goes as a file of this name. */
  filename?: string;
  /** Lines to go above and below the output. */
  header: string[];
  footer: string[];
  redact: Redactor;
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

export function renderResult(ctx: Context, output: Output, presentation: Presentation): Promise<Rendered> {
  const { stdout, sections } = output;
  // With several hosts there is no one standard output.
  const isPlain = stdout.total === 0 || sections[0]?.capture !== stdout;
  const kind = isPlain ? undefined : sniff(stdout.head());
  const { filename, name } = presentation;
  if (isPlain || (!kind && filename === undefined)) return renderText(ctx, output, presentation);
  const photo = filename === undefined && kind?.isPhoto && stdout.total <= MAX_PHOTO;
  return renderFile(ctx, output, { name: safeFileName(filename ?? `${name}.${kind?.extension}`), photo }, presentation);
}

/** The file, with standard error as its caption. */
async function renderFile(
  { config, spool }: Context,
  output: Output,
  file: { name: string; photo?: boolean },
  presentation: Presentation,
): Promise<Rendered> {
  const { header, footer, redact } = presentation;
  const maxUpload = fileLimits(config).upload;
  const { stdout, stderr } = output;
  const errors = await summarize(transcribe([{ capture: stderr }], redact));
  const stored = [`[${file.name}, ${formatSize(stdout.total)}]`, errors].join("\n").trimEnd();
  const unsent = (why: string): Rendered => {
    const text = compose(
      header,
      lastLines(errors, 30, 1500),
      [`${file.name} (${formatSize(stdout.total)}) was not sent: ${why}.`, ...footer],
      true,
    );
    return { contents: [{ text }], stored };
  };
  if (stdout.total > maxUpload) return unsent(`Telegram's limit is ${formatSize(maxUpload)}`);
  if (stdout.dropped > 0) return unsent(`max_output is ${formatSize(stdout.limit)}, and a cut file would be broken`);
  try {
    const spooled = { ...file, spool: await spool.write(redact.bytes(stdout.head())) };
    const text =
      header.length + errors.length + footer.length > 0
        ? compose(header, lastLines(errors, 30, 1500), footer, true)
        : [];
    return {
      contents:
        plainText(text).length <= MAX_CAPTION ? [{ text, file: spooled }] : [{ text }, { text: [], file: spooled }],
      stored,
    };
  } catch (error) {
    return unsent(messageOf(error));
  }
}

/** Output that fits is one message. Longer output shows its last lines, and follows whole as a file. */
async function renderText(
  { spool }: Context,
  output: Output,
  { name, format, header, footer, redact }: Presentation,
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
