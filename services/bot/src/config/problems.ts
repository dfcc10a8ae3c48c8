import { closest, distance } from "fastest-levenshtein";

export type Path = readonly (string | number)[];

export interface Problem {
  severity: "error" | "warning";
  line?: number;
  message: string;
}

/** Collects the problems of one part of the file. */
export interface Report {
  error(message: string, ...path: Path): void;
  warning(message: string, ...path: Path): void;
  at(...path: Path): Report;
}

export function createReport(
  add: (severity: Problem["severity"], path: Path, message: string) => void,
  base: Path = [],
): Report {
  return {
    error: (message, ...path) => add("error", [...base, ...path], message),
    warning: (message, ...path) => add("warning", [...base, ...path], message),
    at: (...path) => createReport(add, [...base, ...path]),
  };
}

export function formatProblem(file: string, { severity, line, message }: Problem): string {
  return `${file}${line ? `:${line}` : ""}  ${severity === "warning" ? "warning: " : ""}${message}`;
}

/** The known word that `word` is most likely a slip for. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const lower = word.toLowerCase();
  const best = closest(lower, known);
  if (distance(lower, best) <= Math.max(lower.length > 3 ? 2 : 1, Math.floor(lower.length / 3))) return best;
  return lower.length > 2 ? known.find((candidate) => candidate.startsWith(lower)) : undefined;
}

export function didYouMean(word: string, known: readonly string[]): string {
  const best = nearest(word, known);
  return best ? ` (did you mean "${best}"?)` : "";
}

export function plural(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}
