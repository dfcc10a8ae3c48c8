import { accessSync, constants, createReadStream, statSync } from "node:fs";
import { isAbsolute } from "node:path";
import { codeOf } from "@telerun/shared/errors";
import type { Input } from "../actions/action.ts";
import type { Config } from "../model/config.ts";
import type { Attachment } from "../model/event.ts";
import { HOSTED_API, TOO_LARGE } from "../model/hosted.ts";
import type { Spool } from "../store/spool.ts";
import { type ApiSignal, describeError, type Telegram } from "../telegram/client.ts";
import { withRetries } from "../telegram/retry.ts";

const NEEDS_LOCAL =
  "the Bot API server serves no files. Start it with --local, and let the bot read its folder under the same path";
const TRIES = 3;
const PATIENCE_MS = 600_000;

/** Downloads the whole file first, so that a command never gets half of one. `cleanup` removes it again. */
export async function fetchAttachment(
  { telegram, spool }: { telegram: Telegram; spool: Spool },
  config: Config,
  { id }: Attachment,
  cancel: AbortSignal,
  cleanup: AsyncDisposableStack,
): Promise<Input> {
  const signal = AbortSignal.any([cancel, AbortSignal.timeout(PATIENCE_MS)]);
  const input = (path: string): Input => ({ size: statSync(path).size, open: () => createReadStream(path) });
  const isHosted = config.apiRoot === HOSTED_API;

  async function download(path: string): Promise<string | number | undefined> {
    const response = await telegram.transport.open(`${config.apiRoot}/file/bot${config.token}/${path}`, { signal });
    if (response.statusCode === 200) return spool.write(response);
    if ((response.resume().statusCode ?? 0) >= 500) throw new Error(`HTTP ${response.statusCode}`);
    return response.statusCode;
  }

  try {
    const { file_path = "" } = await withRetries(() => telegram.api.getFile(id, signal as ApiSignal), signal, {
      tries: TRIES,
    });
    // A server that runs with --local gives a path on its own disk.
    if (isAbsolute(file_path)) return input(checkReadable(file_path));
    const saved = await withRetries(() => download(file_path), signal, { tries: TRIES });
    if (typeof saved !== "string") throw new Error(saved === 404 && !isHosted ? NEEDS_LOCAL : `HTTP ${saved}`);
    return input(spool.path(cleanup.adopt(saved, (name) => spool.remove(name))));
  } catch (error) {
    const cause = describeError(error);
    const hint = isHosted ? "" : ". A self-hosted server takes more if it runs with --local";
    throw new Error(/too big/.test(cause) ? `the file ${TOO_LARGE}${hint}` : `could not fetch the file: ${cause}`);
  }
}

function checkReadable(path: string): string {
  try {
    accessSync(path, constants.R_OK);
    return path;
  } catch (error) {
    const fix =
      codeOf(error) === "ENOENT"
        ? "Mount its folder for the bot, under the same path"
        : "Let the bot's user read its folder";
    throw new Error(`the Bot API server put it at ${path}, which the bot cannot read. ${fix}`);
  }
}
