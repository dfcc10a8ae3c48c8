function escapeUnits(character: string): string {
  if (character < " ") return JSON.stringify(character).slice(1, -1);
  return character.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * The text on one line, with JSON's escapes for each character that a reader could miss: what shows as nothing, breaks
 * a line or turns the direction of text; spaces past the second in a row; and marks past the third on one letter.
 */
export function visible(text: string): string {
  // Not a constant, since making it loads Unicode tables that most bots never need.
  const unseen = /[\p{C}\p{Default_Ignorable_Code_Point}\u2800]|[^\P{Z} ]|(?<= {2}) |(?<=\p{M}{3})\p{M}/gu;
  return text.replace(unseen, escapeUnits);
}

/** The same in quotes. It is a JSON string, so no two texts share one. */
export function quoted(text: string): string {
  return visible(JSON.stringify(text));
}
