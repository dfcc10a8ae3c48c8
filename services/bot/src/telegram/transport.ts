import type { IncomingMessage } from "node:http";
import { pipeline, type Readable } from "node:stream";
import { clientFor } from "@telerun/shared/http-client";

export interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Readable;
  signal?: AbortSignal;
}

export interface Transport {
  open(url: string, call: Call): Promise<IncomingMessage>;
  /** The part of `fetch` that grammY uses. Node's own costs 12 MB, and hides whether an upload still moves. */
  fetch(url: string, call: Call): Promise<{ json(): unknown }>;
  close(): void;
}

export interface TransportOptions {
  apiRoot: string;
  proxy: string | undefined;
  /** An upload may take any time, but not stand still for this long. */
  stallMs: number;
  /** Whether the same limit is on the wait for its answer. */
  limitsAnswer: boolean;
  /** Told the time in each answer's Date header. */
  onDate(time: number): void;
}

export async function createTransport(options: TransportOptions): Promise<Transport> {
  const { apiRoot, proxy, stallMs, limitsAnswer, onDate } = options;
  const { request, Agent } = clientFor(apiRoot);
  const agent = proxy ? (await import("./proxy.ts")).createProxyAgent(proxy) : new Agent({ keepAlive: true });

  function open(url: string, { method, headers, body, signal }: Call): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const outgoing = request(url, { method, headers, agent }, resolve).on("error", reject);
      // grammY's signal is a polyfill, which Node's own `signal` option does not take for one.
      const abort = (): void => {
        // Rejected here, since a request that still waits for a proxy's tunnel reports no error of its own.
        reject(new Error("no answer in time"));
        outgoing.destroy();
      };
      if (signal?.aborted) return abort();
      signal?.addEventListener("abort", abort);
      outgoing.on("close", () => signal?.removeEventListener("abort", abort));
      if (typeof body !== "object") return void outgoing.end(body);
      outgoing.setTimeout(stallMs, () => (limitsAnswer || !outgoing.writableFinished) && abort());
      pipeline(body, outgoing, () => {});
    });
  }

  return {
    open,
    async fetch(url, call) {
      const response = await open(url, call);
      onDate(Date.parse(response.headers.date ?? ""));
      const chunks: Buffer[] = [];
      await new Promise((resolve, reject) => {
        response
          .on("data", (chunk: Buffer) => chunks.push(chunk))
          .on("end", resolve)
          .on("error", reject);
      });
      return { json: () => parseAnswer(response.statusCode, Buffer.concat(chunks).toString()) };
    },
    close: () => agent.destroy(),
  };
}

/** An answer that is not the Bot API's own comes from something on the way, and so is an outage, not a refusal. */
function parseAnswer(status: number | undefined, body: string): unknown {
  if (status === 413) return { ok: false, error_code: 413, description: "Request Entity Too Large" };
  const answer = /^\s*\{/.test(body) ? (JSON.parse(body) as { ok?: unknown }) : {};
  if (typeof answer.ok === "boolean") return answer;
  throw Object.assign(new Error(`HTTP ${status} from something that is not the Bot API`), { status });
}
