/**
 * What shows as nothing, breaks a line or turns the direction of text; and what could push text out of sight: spaces
 * past the second in a row, and marks past the third on one letter.
 */
const UNSEEN = /[\p{C}\p{Default_Ignorable_Code_Point}\u2800]|[^\P{Z} ]|(?<= {2}) |(?<=\p{M}{3})\p{M}/gu;

function escapeUnits(character: string): string {
  if (character < " ") return JSON.stringify(character).slice(1, -1);
  return character.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The text on one line, with JSON's escapes for each character that a reader could miss. */
export function visible(text: string): string {
  return text.replace(UNSEEN, escapeUnits);
}

/** The same in quotes. It is a JSON string, so no two texts share one. */
export function quoted(text: string): string {
  return visible(JSON.stringify(text));
}
