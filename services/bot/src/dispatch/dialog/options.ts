import type { Redactor } from "@telerun/shared/redact";
import { perform } from "../../actions/perform.ts";
import type { Config, Option } from "../../model/config.ts";
import { parseJson, showValue } from "../../replies/json.ts";
import { cleanText } from "../../replies/terminal.ts";
import { lastLines, readable } from "../../replies/transcript.ts";
import { Output } from "../../values/output.ts";
import { isTickable } from "../../values/parameter.ts";
import { type Dialog, parameterAtHand, valuesOf } from "../decide/form.ts";

const MAX_BYTES = 1024 * 1024;
const TIMEOUT_MS = 15_000;

/** The options, or why there are none. */
export async function listOptions(
  dialog: Dialog,
  config: Config,
  redact: Redactor,
  signal: AbortSignal,
): Promise<Option[] | string> {
  const { source, query, label, multiple } = parameterAtHand(dialog) ?? {};
  if (!source) return [];
  const output = new Output(MAX_BYTES);
  const task = { config, origin: dialog.attempt.origin, values: valuesOf(dialog), output, signal };
  const { failure, answer } = await perform(source, task, TIMEOUT_MS);
  if (failure) {
    const said = lastLines(readable(output.stderr.head().toString(), redact).trim(), 5, 500);
    return `Failed: could not list the options for ${label}: ${redact.text(failure.detail)}${said && `\n${said}`}`;
  }
  if (output.stdout.dropped > 0) return `Failed: the options for ${label} are over the limit of 1 MB.`;
  try {
    const bytes = output.stdout.head();
    const isJson = query !== undefined || /[/+]json\b/i.test(answer?.headers["content-type"] ?? "");
    const items = isJson
      ? (query ? Array.from(query(parseJson(bytes), task.values), ({ value }) => value) : [parseJson(bytes)]).flat()
      : cleanText(bytes.toString()).split("\n");
    const options = [...new Map(items.map(toOption).map((option) => [option.value, option])).values()].filter(
      ({ name, value }) => name !== "" && (!multiple || isTickable(value)),
    );
    return options.length > 0 ? options : `Failed: there is no ${label} to choose from.`;
  } catch {
    return `Failed: the options for ${label} are not valid JSON.`;
  }
}

function toOption(item: unknown): Option {
  const { name, value = item } = typeof item === "object" && item !== null ? (item as Record<string, unknown>) : {};
  return { name: showValue(name ?? value ?? "").trim(), value: showValue(value ?? "").trim() };
}
