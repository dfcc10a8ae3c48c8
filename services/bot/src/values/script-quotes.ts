/** Keeps the meaning of a default's `~`, single quotes and backslashes once double quotes go around it. */
export function forDoubleQuotes(word: string): string {
  if (/\$\(/.test(word)) return word;
  return word
    .replace(/"(?:\\.|[^\\"])*"|'([^']*)'|\\(.)/gs, (all, single?: string, escaped?: string) => {
      const text = single ?? escaped;
      return text === undefined ? all : `"${text.replace(/[$`"\\]/g, "\\$&")}"`;
    })
    .replace(/^~(?=\/|$)/, "${HOME}");
}
