import { messageOf } from "@telerun/shared/errors";
import { Api, GrammyError, HttpError } from "grammy";
import { HOSTED_API } from "./hosted.ts";
import { createTransport, type Transport } from "./transport.ts";

/** grammY types its signals with a polyfill's class. */
export type ApiSignal = Parameters<Api["getMe"]>[0];

export interface Telegram {
  api: Api;
  transport: Transport;
}

export interface ClientOptions {
  token: string;
  apiRoot: string;
  proxy: string | undefined;
  /** How long past a poll's own timeout its answer may take. */
  graceMs: number;
}

export async function createTelegram({ token, apiRoot, proxy, graceMs }: ClientOptions): Promise<Telegram> {
  const transport = await createTransport(apiRoot, proxy);
  const api = new Api(token, { apiRoot, fetch: transport.fetch as never, timeoutSeconds: 3600 });
  // A dead connection says nothing, so each call gets a deadline that suits it.
  api.config.use(async (call, method, payload, outer) => {
    const isUpload = method === "sendDocument" || method === "sendPhoto";
    const waitMs = 1000 * ((payload as { timeout?: number }).timeout ?? 0);
    const deadline = new AbortController();
    const abort = (): void => deadline.abort();
    const timer = setTimeout(abort, isUpload ? 60 * graceMs : waitMs + (method.startsWith("get") ? 1 : 3) * graceMs);
    if (outer?.aborted) abort();
    outer?.addEventListener("abort", abort);
    try {
      return await call(method, payload, deadline.signal as ApiSignal);
    } finally {
      clearTimeout(timer);
      outer?.removeEventListener("abort", abort);
    }
  });
  return { api, transport };
}

/** In bytes. Another server may take more than Telegram's own, and says so itself if it does not. */
export function fileLimits({ apiRoot }: Pick<ClientOptions, "apiRoot">): { upload: number; download: number } {
  const [upload, download] = apiRoot === HOSTED_API ? [50, 20] : [2000, Number.POSITIVE_INFINITY];
  return { upload: upload * 2 ** 20, download: download * 2 ** 20 };
}

export function errorCode(error: unknown): number | undefined {
  return error instanceof GrammyError ? error.error_code : undefined;
}

export function retryAfterMs(error: unknown): number {
  return error instanceof GrammyError ? 1000 * (error.parameters.retry_after ?? 0) : 0;
}

/** The new id of a group that has become a supergroup. */
export function movedTo(error: unknown): number | undefined {
  return error instanceof GrammyError ? error.parameters.migrate_to_chat_id : undefined;
}

/** Whether `getMe` failed in a way that means a wrong token or API root. */
export function isWrongToken(error: unknown): boolean {
  const status = error instanceof HttpError ? (error.error as { status?: number }).status : errorCode(error);
  return status === 404 || errorCode(error) === 401;
}

/** One line for a log or a person, without the URL, which holds the token. */
export function describeError(error: unknown): string {
  if (error instanceof GrammyError) return `${error.error_code} ${error.description}`;
  const cause = error instanceof HttpError ? error.error : error;
  return messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
}
