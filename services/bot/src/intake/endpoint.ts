// What the notification port and the webhook share: check the caller first, then read a bounded body.

import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { closeServer, listen } from "@telerun/shared/listen";
import type { Logger } from "@telerun/shared/logger";
import type { Port } from "../model/config.ts";
import type { Outbox } from "../replies/outbox.ts";
import { formatSize } from "../replies/transcript.ts";
import { isStorageError } from "../store/store.ts";

export const MAX_BODY = 1024 * 1024;
const MAX_OUTBOX = 1000;

export class HttpProblem extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export type Answer = [status: number, body: object];

export interface Service extends Port {
  table: "listen" | "webhook";
  /** How long a caller may take to send its request. */
  requestMs?: number;
  /** Gets each request first, and gives true for one that it answers. */
  divert?(request: IncomingMessage, response: ServerResponse): boolean;
  /** Throws to refuse. */
  handle(request: IncomingMessage, response: ServerResponse): Promise<Answer>;
}

export interface Endpoint extends Omit<Service, "handle"> {
  /** Sees only the head, and throws to refuse. */
  check(request: IncomingMessage): void;
  accept(body: unknown): Promise<Answer>;
}

export function tooLarge(what: string, limit: number): HttpProblem {
  return new HttpProblem(413, "too_large", `The ${what} is over the limit of ${formatSize(limit)}.`);
}

export function checkOutbox({ depth }: Pick<Outbox, "depth">): void {
  if (depth >= MAX_OUTBOX)
    throw new HttpProblem(429, "outbox_full", `${MAX_OUTBOX} messages are waiting for Telegram already.`);
}

/** After an answer to a request that is still arriving. To close at once could reset it before the caller has read why. */
export function dropRest(request: IncomingMessage): void {
  if (!request.complete) setTimeout(() => request.complete || request.socket?.destroy(), 1000).unref();
}

/** Asks for the body only once it is read. Leaving it early keeps the connection, for the answer. */
export async function* readBody(
  request: IncomingMessage,
  response: ServerResponse,
  limit: number,
): AsyncGenerator<Buffer> {
  if (Number(request.headers["content-length"]) > limit) throw tooLarge("body", limit);
  if (request.headers.expect) response.writeContinue();
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > limit) break;
      yield chunk;
    }
  } catch {
    throw new HttpProblem(400, "cut_short", "The body was cut short.");
  } finally {
    request.resume();
  }
  if (size > limit) throw tooLarge("body", limit);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new HttpProblem(400, "bad_json", "The body is not valid JSON.");
  }
}

export async function readText(request: IncomingMessage, response: ServerResponse): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of readBody(request, response, MAX_BODY)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

const HEADERS: Record<number, object> = {
  // Some clients send their password only when they are asked for it.
  401: { "www-authenticate": 'Basic realm="telerun"' },
  429: { "retry-after": "60" },
};

/** Starts the server, and gives the function that stops it. */
export async function serve(log: Logger, service: Service): Promise<() => Promise<void>> {
  function explain(error: unknown): HttpProblem {
    if (error instanceof HttpProblem) return error;
    if (!isStorageError(error)) log.error({ err: error }, `[${service.table}] could not answer a request`);
    return new HttpProblem(503, "not_stored", "It could not be stored. Send it again.");
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (service.divert?.(request, response)) return;
    const send = (status: number, body: object): void =>
      void response
        .writeHead(status, { "content-type": "application/json", ...HEADERS[status] })
        .end(JSON.stringify(body));
    try {
      send(...(await service.handle(request, response)));
    } catch (error) {
      const { status, code, message } = explain(error);
      send(status, { error: { code, message } });
    }
    dropRest(request);
  }

  const options = { requestTimeout: service.requestMs ?? 30_000, headersTimeout: 10_000 };
  const server = createServer(options, answer).on("checkContinue", answer);
  server.maxConnections = 200;
  const url = await listen(server, service.interface, service.port, `interface or port under [${service.table}]`);
  log.info({ url }, `[${service.table}] is listening`);
  return () => closeServer(server);
}

/** For a service that takes JSON alone. */
export function serveEndpoint(log: Logger, endpoint: Endpoint): Promise<() => Promise<void>> {
  return serve(log, {
    ...endpoint,
    async handle(request, response) {
      endpoint.check(request);
      return endpoint.accept(parseJson(await readText(request, response)));
    },
  });
}

export function badRequest(message: string): HttpProblem {
  return new HttpProblem(400, "bad_request", message);
}
