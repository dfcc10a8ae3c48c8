import type { Alert } from "../../model/alerts.ts";
import type { LiveConfig } from "../../model/config.ts";
import type { Content } from "../../model/message.ts";
import { renderResult } from "../../replies/result.ts";
import { readable } from "../../replies/transcript.ts";
import type { Spool } from "../../store/spool.ts";
import { Output } from "../../values/output.ts";
import { clip, MAX_CAPTION, plainText } from "../../values/text.ts";
import { MAX_BODY } from "../endpoint.ts";
import type { Notice } from "./notice.ts";

/** The tags that monitors use most, of those that ntfy shows as an emoji. Any other is listed as a word. */
const EMOJI = new Map(
  Object.entries({
    "+1": "👍",
    "-1": "👎",
    bell: "🔔",
    computer: "💻",
    fire: "🔥",
    floppy_disk: "💾",
    green_circle: "🟢",
    heavy_check_mark: "✔️",
    information_source: "ℹ️",
    loudspeaker: "📢",
    no_entry: "⛔",
    partying_face: "🥳",
    red_circle: "🔴",
    rotating_light: "🚨",
    skull: "💀",
    tada: "🎉",
    test_tube: "🧪",
    warning: "⚠️",
    white_check_mark: "✅",
    x: "❌",
    yellow_circle: "🟡",
  }),
);
/** A phone cuts a longer label short, so such a command is in the text as well. */
const LABEL_FITS = 24;

/** Without the control characters that would make it count as binary. */
export function withoutControls(text: string): string {
  return text.replace(/[\0-\x06\x10-\x1a\x1c-\x1f]/g, "");
}

/** A notice with no title goes under its `name`. `commands` are those of the sender's buttons. */
export async function renderNotice(
  { live: { redact }, spool }: { live: LiveConfig; spool: Spool },
  { tags = [], links = [], file, priority, ...notice }: Notice,
  name: string | undefined,
  commands: string[],
): Promise<{ alert: Alert; contents: Content[] }> {
  const line = (text: string, size: number): string => clip(readable(text, redact).replace(/\s+/g, " ").trim(), size);
  const title = line(notice.title ?? "", 250) || undefined;
  const emoji = [...new Set(tags)].flatMap((tag) => EMOJI.get(tag) ?? []).join("");
  const heading = [emoji, title ?? name ?? ""].join(" ").trim();
  const words = tags.filter((tag) => !EMOJI.has(tag));
  const footer = [
    ...(words.length > 0 ? [line(`Tags: ${words.join(", ")}`, 250)] : []),
    ...[...new Set(links)].slice(0, 3).map((link) => line(link, 500)),
  ];
  const output = new Output(3 * MAX_BODY);
  const message = withoutControls(notice.message);
  output.stdout.write(Buffer.from(message));
  const header = heading ? [heading] : [];
  const presentation = {
    name: name ?? "message",
    format: "text",
    header,
    footer,
    redact,
    maxUpload: MAX_BODY,
  } as const;
  const isBare = file && message.trim() === "" && header.length + footer.length === 0;
  const { contents } = isBare ? { contents: [] } : await renderResult(spool, output, presentation);
  const [first = { text: [] }, ...rest]: Content[] = contents;
  const text = [
    ...(heading ? first.text.with(0, { bold: heading }) : first.text),
    ...commands.filter(({ length }) => length > LABEL_FITS).flatMap((code) => ["\nButton: ", { code }]),
  ];
  const isCaption = file && !first.file && plainText(text).length <= MAX_CAPTION;
  return {
    alert: { title, message: [readable(message, redact), ...footer].join("\n").trim(), priority, file: file?.name },
    contents: isCaption
      ? [{ text, file }, ...rest]
      : [{ ...first, text }, ...rest, ...(file ? [{ text: [], file }] : [])],
  };
}
