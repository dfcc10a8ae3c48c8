import type { Redactor } from "@telerun/shared/redact";
import { formatDuration } from "@telerun/shared/time";
import type { Failure, Output } from "../actions/action.ts";
import type { Text } from "./text.ts";

export function renderResult(
  output: Output,
  failure: Failure | undefined,
  ms: number,
  redact: Redactor,
): { text: Text; stored: string } {
  const stored = redact.text(`${output.stdout.last(32_000)}${output.stderr.last(32_000)}`).trimEnd();
  const body = stored ? [{ pre: stored.slice(-3500).toWellFormed() }] : [];
  const footer = failure ? [`${stored ? "\n" : ""}Failed: ${failure.detail}, after ${formatDuration(ms)}`] : [];
  return { text: stored || failure ? [...body, ...footer] : [{ italic: "Done, no output." }], stored };
}
