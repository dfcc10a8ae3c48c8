import { Output } from "../../actions/action.ts";
import { perform } from "../../actions/perform.ts";
import type { Option, Parameter } from "../../config/model.ts";
import type { Context } from "../../context.ts";
import { parseJson, showValue } from "../../replies/json.ts";
import { cleanText } from "../../replies/terminal.ts";
import { lastLines, readable } from "../../replies/transcript.ts";
import { resume } from "./advance.ts";
import type { Dialog } from "./dialogs.ts";
import { end } from "./ending.ts";
import { redactorFor, valuesOf } from "./values.ts";

const MAX_BYTES = 1024 * 1024;
const TIMEOUT_MS = 15_000;

/** The options, or why there are none. */
async function listOptions(
  ctx: Context,
  dialog: Dialog,
  { source, query, label }: Parameter,
): Promise<Option[] | string> {
  if (!source) return [];
  const output = new Output(MAX_BYTES);
  const redact = redactorFor(ctx, dialog);
  const task = {
    config: ctx.config,
    origin: dialog.attempt.origin,
    values: valuesOf(dialog),
    output,
    signal: dialog.abort.signal,
  };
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
      ? (query?.(parseJson(bytes), task.values).map(({ value }) => value) ?? [parseJson(bytes)]).flat()
      : cleanText(bytes.toString()).split("\n");
    const options = [...new Map(items.map(toOption).map((option) => [option.value, option])).values()].filter(
      ({ name }) => name !== "",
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

/** Runs a live choice's source once the transaction has committed, and then goes on with the dialog. */
export function loadOptions(ctx: Context, dialog: Dialog): void {
  const load = async (): Promise<void> => {
    const options = await listOptions(ctx, dialog, dialog.command.parameters[dialog.accepted.length] as Parameter);
    const goOn = (): void => {
      if (ctx.stopping.aborted || ctx.dialogs.get(dialog.token) !== dialog) return;
      if (typeof options === "string") end(ctx, dialog, { status: "failed", reason: "error" }, options);
      else resume(ctx, { ...dialog, options });
    };
    // Synced, because this may be what starts the command.
    await ctx.store.persist(goOn, { sync: true });
  };
  ctx.store.after(
    () => void load().catch((err) => ctx.log.error({ err, id: dialog.attempt.id }, "could not list options")),
  );
}
