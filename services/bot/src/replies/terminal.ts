// Makes a program's output read as it would have looked in a terminal.

const ESCAPES = /\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]P_^X][^\x07\x1b\n]*(?:\x07|\x1b\\)?|[ -/]*[0-~])/g;
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f]/g;

/** Takes whole lines. Tabs are kept, since a file should keep them. */
export function cleanText(text: string): string {
  if (text.search(CONTROLS) < 0) return text;
  const lines = text.replace(ESCAPES, "").split("\n");
  return lines
    .map((line) => line.split("\r").findLast((redrawn) => redrawn !== "") ?? "")
    .map((line) => (line.includes("\b") ? applyBackspaces(line) : line))
    .join("\n")
    .replace(CONTROLS, "");
}

function applyBackspaces(line: string): string {
  const kept: string[] = [];
  for (const char of line) {
    if (char === "\b") kept.pop();
    else kept.push(char);
  }
  return kept.join("");
}

/** Telegram turns a tab into one space, which would break columns. */
export function expandTabs(text: string): string {
  if (!text.includes("\t")) return text;
  // Each piece starts at a line's start or a tab stop.
  return text.replace(/([^\t\n]*)([\t\n]|$)/g, (all, cell: string, end: string) =>
    end === "\t" ? cell + " ".repeat(8 - ([...cell].length % 8)) : all,
  );
}
