import { Output } from "../../actions/action.ts";
import { perform } from "../../actions/perform.ts";
import type { Option, Parameter } from "../../config/model.ts";
import type { Context } from "../../context.ts";
import { cleanText } from "../../replies/terminal.ts";
import { lastLines, readable } from "../../replies/transcript.ts";
import { resume } from "./advance.ts";
import type { Dialog } from "./dialogs.ts";
import { end } from "./ending.ts";
import { secretsOf, valuesOf } from "./values.ts";

const MAX_BYTES = 256 * 1024;
const TIMEOUT_MS = 15_000;

/** The options, or why there are none. */
async function listOptions(ctx: Context, dialog: Dialog, { source, label }: Parameter): Promise<Option[] | string> {
  if (!source) return [];
  const output = new Output(MAX_BYTES);
  const redact = ctx.redact.with(secretsOf(dialog));
  const task = {
    config: ctx.config,
    origin: dialog.attempt.origin,
    values: valuesOf(dialog),
    output,
    signal: ctx.stopping,
  };
  const { failure } = await perform(source, task, TIMEOUT_MS);
  if (failure) {
    const said = lastLines(readable(output.stderr.head().toString(), redact).trim(), 5, 500);
    return `Failed: could not list the options for ${label}: ${redact.text(failure.detail)}${said && `\n${said}`}`;
  }
  if (output.stdout.dropped > 0) return `Failed: the options for ${label} are over the limit of 256 KB.`;
  const lines = new Set(
    cleanText(output.stdout.head().toString())
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean),
  );
  return lines.size > 0
    ? [...lines].map((line) => ({ name: line, value: line }))
    : `Failed: there is no ${label} to choose from.`;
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
