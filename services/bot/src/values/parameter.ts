// What each kind of parameter accepts. A reason never quotes the value, which may be a secret.
import type { Option, Parameter } from "../model/config.ts";
import { spellings } from "./words.ts";

export type Verdict = { value: string; reason?: undefined } | { reason: string };

/** A name that is harmless as a path and as an argument. */
export function safeFileName(name: string): string {
  const base = name.split(/[/\\]/).at(-1) ?? "";
  return (
    [...base.replace(/[^\p{L}\p{M}\p{N}._-]/gu, "_")]
      .slice(-60)
      .join("")
      .replace(/^[.-]+/, "") || "file"
  );
}

/** `options` are a live choice's. The text is tried as typed before it is tried repaired. */
export function checkValue(parameter: Parameter, text: string, options: Option[] = parameter.options ?? []): Verdict {
  const verdicts = spellings(text).map((spelling) => checkSpelling(parameter, spelling, options));
  return verdicts.find(({ reason }) => reason === undefined) ?? (verdicts[0] as Verdict);
}

function checkSpelling(parameter: Parameter, text: string, options: Option[]): Verdict {
  const { type, pattern } = parameter;
  if (text.includes("\0")) return { reason: "must not hold a NUL character" };
  if (type === "choice") return choose(text, options);
  if (pattern && !pattern.match(text)) return { reason: `must match ${pattern.source}` };
  if (type === "int" || type === "number") return checkNumber(parameter, text);
  if (type !== "text") return { value: text };
  // A program would read it as an option.
  if (text.startsWith("-") && !pattern) return { reason: 'must not start with "-"' };
  return isWithin(parameter, [...text].length)
    ? { value: text }
    : { reason: `must be ${describeRange(parameter)} characters long` };
}

function choose(text: string, options: Option[]): Verdict {
  const isLike = (other: string): boolean => other.toLowerCase() === text.toLowerCase();
  const option =
    options.find(({ value }) => value === text) ??
    options.find(({ name }) => name === text) ??
    options.find(({ name, value }) => isLike(name) || isLike(value));
  const names = options.map(({ name }) => name).join(", ");
  return option
    ? { value: option.value }
    : { reason: names.length > 200 ? "must be one of the options" : `must be one of: ${names}` };
}

function checkNumber(parameter: Parameter, text: string): Verdict {
  const isInt = parameter.type === "int";
  const number = Number(text);
  const isWellFormed =
    (isInt ? /^[+-]?\d+$/ : /^[+-]?(\d+\.?\d*|\.\d+)$/).test(text) && Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  // Written anew, so that a shell does not take 010 for octal, and JSON takes +.5.
  if (isWellFormed && isWithin(parameter, number)) {
    const digits = text
      .replace(/^[+-]?0*/, "")
      .replace(/^(?=\.|$)/, "0")
      .replace(/(\.\d*?)0*$/, "$1")
      .replace(/\.$/, "");
    return { value: number < 0 ? `-${digits}` : digits };
  }
  return {
    reason: `must be ${isInt ? "a whole number" : "a number such as 1.5"}${describeRange(parameter) ? `, ${describeRange(parameter)}` : ""}`,
  };
}

function isWithin(
  { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY }: Parameter,
  amount: number,
): boolean {
  return amount >= min && amount <= max;
}

export function describeRange({ min, max }: Parameter): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  if (min !== undefined) return `at least ${min}`;
  return max === undefined ? "" : `at most ${max}`;
}
