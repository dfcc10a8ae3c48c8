// What the notification port and the webhook share: check the caller first, then read a bounded JSON body.

import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { closeServer, listen } from "@telerun/shared/listen";
import type { Logger } from "@telerun/shared/logger";
import type { Port } from "../model/config.ts";
import { isStorageError } from "../store/store.ts";

export const MAX_BODY = 1024 * 1024;

export class HttpProblem extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export interface Endpoint extends Port {
  table: "listen" | "webhook";
  /** Gets each request first, and gives true for one that it answers. */
  divert?(request: IncomingMessage, response: ServerResponse): boolean;
  /** Sees only the head, and throws to refuse. */
  check(request: IncomingMessage): void;
  /** Gives the status and the body of the answer. */
  accept(body: unknown): Promise<[status: number, body: object]>;
}

function readJson(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const tooLarge = new HttpProblem(413, "too_large", "The body is over the limit of 1 MB.");
  if (Number(request.headers["content-length"]) > MAX_BODY) throw tooLarge;
  if (request.headers.expect) response.writeContinue();
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve, reject) => {
    request.on("error", () => reject(new HttpProblem(400, "cut_short", "The body was cut short.")));
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_BODY) reject(tooLarge);
      else chunks.push(chunk);
    });
    request.on("end", () => {
      try {
        resolve(JSON.parse(Buffer.concat(chunks).toString()));
      } catch {
        reject(new HttpProblem(400, "bad_json", "The body is not valid JSON."));
      }
    });
  });
}

/** Starts the server, and gives the function that stops it. */
export async function serveEndpoint(log: Logger, endpoint: Endpoint): Promise<() => Promise<void>> {
  function explain(error: unknown): HttpProblem {
    if (error instanceof HttpProblem) return error;
    if (!isStorageError(error)) log.error({ err: error }, `[${endpoint.table}] could not answer a request`);
    return new HttpProblem(503, "not_stored", "It could not be stored. Send it again.");
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (endpoint.divert?.(request, response)) return;
    const send = (status: number, body: object, headers = {}): void =>
      void response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
    try {
      endpoint.check(request);
      send(...(await endpoint.accept(await readJson(request, response))));
    } catch (error) {
      const { status, code, message } = explain(error);
      send(status, { error: { code, message } }, status === 429 ? { "retry-after": "60" } : {});
      // Closing at once could reset the connection before the caller has read why. What comes meanwhile is dropped.
      if (!request.complete) setTimeout(() => request.complete || request.socket.destroy(), 1000).unref();
    }
  }

  const server = createServer({ requestTimeout: 30_000, headersTimeout: 10_000 }, answer).on("checkContinue", answer);
  server.maxConnections = 200;
  const url = await listen(server, endpoint.interface, endpoint.port, `interface or port under [${endpoint.table}]`);
  log.info({ url }, `[${endpoint.table}] is listening`);
  return () => closeServer(server);
}
