import type { Entity } from "./model.ts";

const MARKS: Record<string, string> = {
  "```": "pre",
  "`": "code",
  __: "italic",
  "**": "bold",
  "~~": "strikethrough",
  "||": "spoiler",
};

/** What Telegram's apps send for a typed text: pairs of marks are taken out, and become formatting. */
export function applyMarks(typed: string): { text: string; entities: Entity[] } {
  const entities: Entity[] = [];
  let removed = 0;
  const text = typed.replace(/(```|`|__|\*\*|~~|\|\|)(.+?)\1/gs, (_, mark: string, inner: string, at: number) => {
    entities.push({ type: MARKS[mark] ?? "", offset: at - removed, length: inner.length });
    removed += 2 * mark.length;
    return inner;
  });
  return { text, entities };
}
