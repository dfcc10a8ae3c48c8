import { createReadStream, statSync } from "node:fs";
import { isAbsolute } from "node:path";
import type { Input } from "../actions/action.ts";
import type { Context } from "../context.ts";
import type { Attachment } from "../intake/event.ts";
import { type ApiSignal, describeError, fileLimits } from "../telegram/client.ts";

const TOO_LARGE = "is over Telegram's limit of 20 MB for files that a bot receives";
const PATIENCE_MS = 600_000;

export function tooLargeToFetch({ config }: Context, { size = 0 }: Attachment): string | undefined {
  return size > fileLimits(config).download ? TOO_LARGE : undefined;
}

/** Downloads the whole file first, so that a command never gets half of one. `cleanup` removes it again. */
export async function fetchAttachment(
  ctx: Context,
  { id }: Attachment,
  cancel: AbortSignal,
  cleanup: AsyncDisposableStack,
): Promise<Input> {
  const { config, telegram, spool } = ctx;
  const signal = AbortSignal.any([cancel, AbortSignal.timeout(PATIENCE_MS)]);
  const input = (path: string): Input => ({ size: statSync(path).size, open: () => createReadStream(path) });
  try {
    const { file_path = "" } = await telegram.api.getFile(id, signal as ApiSignal);
    // A server that runs with --local gives a path on its own disk.
    if (isAbsolute(file_path)) return input(file_path);
    const response = await telegram.transport.open(`${config.apiRoot}/file/bot${config.token}/${file_path}`, {
      signal,
    });
    if (response.statusCode !== 200) throw new Error(`HTTP ${response.resume().statusCode}`);
    return input(spool.path(cleanup.adopt(await spool.write(response), (name) => spool.remove(name))));
  } catch (error) {
    const cause = describeError(error);
    throw new Error(/too big/.test(cause) ? `the file ${TOO_LARGE}` : `could not fetch the file: ${cause}`);
  }
}
