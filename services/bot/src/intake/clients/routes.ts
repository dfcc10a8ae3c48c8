// The clients' routes on the [listen] port.

import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import type { Logger } from "@telerun/shared/logger";
import * as v from "valibot";
import { commandFor, parseConfigured } from "../../matching/names.ts";
import type { LiveConfig } from "../../model/config.ts";
import { isStorageError } from "../../store/store.ts";
import { badRequest, dropRest, HttpProblem, parseJson, readBody } from "../endpoint.ts";
import { type Caller, identify, OverRate } from "./caller.ts";
import type { Calls, Result } from "./calls.ts";
import { serveMcp } from "./mcp.ts";

const MAX_WAIT_S = 600;
/** Room for the longest values and messages with every character escaped. */
const MAX_BODY = 64 * 1024;

interface Deps {
  live: LiveConfig;
  calls: Calls;
  /** Closes what a crash left open, which otherwise waits until Telegram has answered. */
  recover(): void;
  log: Logger;
}

/** Never rejects. */
export type Serve = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const runBody = v.strictObject({ command: v.string() });

function waitMsOf({ searchParams }: URL): number | undefined {
  const seconds = searchParams.get("wait");
  if (seconds === null) return undefined;
  if (/^\d+(\.\d+)?$/.test(seconds) && Number(seconds) <= MAX_WAIT_S) return Number(seconds) * 1000;
  throw badRequest(`wait must be a number of seconds from 0 to ${MAX_WAIT_S}.`);
}

function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
}

function sendResult(response: ServerResponse, { answer }: Result): void {
  sendJson(response, answer.status === "running" ? 202 : 200, answer);
}

export function createRoutes({ live, calls, recover, log }: Deps): Serve {
  function explain(error: unknown): HttpProblem {
    if (error instanceof HttpProblem) return error;
    if (!isStorageError(error)) log.error({ err: error }, "could not answer a client");
    return new HttpProblem(
      503,
      "unavailable",
      "The bot could not answer. Repeat the call with the same idempotency key.",
    );
  }

  async function route(caller: Caller, request: IncomingMessage, response: ServerResponse): Promise<void> {
    caller.client();
    const url = new URL(request.url ?? "", "http://localhost");
    const [, id, isImage] = /^\/run\/(\d{1,15})(\/image)?$/.exec(url.pathname) ?? [];
    if (!id && url.pathname !== "/run" && url.pathname !== "/mcp")
      throw new HttpProblem(
        404,
        "not_found",
        "The routes are POST /run, GET /run/ID, GET /run/ID/image and POST /mcp.",
      );
    const method = id ? "GET" : "POST";
    if (request.method !== method) {
      response.setHeader("allow", method);
      throw new HttpProblem(405, "bad_method", `Use ${method}.`);
    }
    recover();
    if (isImage) return sendPicture(caller, Number(id), response);
    const waitMs = waitMsOf(url);
    if (id) return sendResult(response, await calls.wait(caller, Number(id), waitMs));
    const body = parseJson(await text(readBody(request, response, MAX_BODY)));
    if (url.pathname === "/mcp") return serveMcp({ live, calls, explain }, caller, request, body, response);
    const { name, args } = parseConfigured(v.is(runBody, body) ? body.command : "");
    if (!name) throw badRequest('Send { "command": "/name and its arguments" }, and no other field.');
    const invocation = { name: commandFor(live.config, name), args };
    sendResult(response, await calls.run(caller, invocation, request.headers["idempotency-key"], waitMs));
  }

  function sendPicture(caller: Caller, id: number, response: ServerResponse): void {
    const picture = calls.picture(caller, id);
    if (!picture)
      throw new HttpProblem(404, "not_found", `You have no run ${id} with a picture, or it is no longer kept.`);
    response.writeHead(200, { "content-type": picture.type }).end(picture.bytes);
  }

  return async (request, response) => {
    const gone = new AbortController();
    if (response.closed) gone.abort();
    response.once("close", () => gone.abort()).setHeader("cache-control", "no-store");
    try {
      await route({ client: () => identify(live, request.headers), gone: gone.signal }, request, response);
    } catch (error) {
      const { status, code, message } = explain(error);
      if (response.headersSent) return void response.destroy();
      if (status === 401) response.setHeader("www-authenticate", "Bearer");
      if (status === 429)
        response.setHeader("retry-after", error instanceof OverRate ? Math.ceil(error.waitMs / 1000) : 5);
      sendJson(response, status, { error: { code, message } });
      dropRest(request);
    }
  };
}
