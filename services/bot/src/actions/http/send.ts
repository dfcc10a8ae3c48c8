import type { IncomingMessage } from "node:http";
import { type Transform, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { clientFor } from "@telerun/shared/http-client";
import type { HttpRequest } from "../../model/request.ts";
import { describeError } from "../../telegram/client.ts";
import { type Ending, failed, type Task } from "../action.ts";
import { type Built, buildRequest } from "./build.ts";

const MAX_REDIRECTS = 5;

/** On a connection of its own: a reused one can fail in a way that calls for sending again, and nothing is sent twice. */
function send({ method, url, headers, body }: Built, signal: AbortSignal): Promise<IncomingMessage> {
  const payload = body && Buffer.from(body.text);
  const defaults = {
    "user-agent": "telerun",
    accept: "*/*",
    "accept-encoding": "gzip, br",
    ...(body && { "content-type": body.type, "content-length": payload?.length }),
  };
  return new Promise((resolve, reject) => {
    clientFor(url.href)
      .request(url, { method, headers: { ...defaults, ...headers }, agent: false, signal }, resolve)
      .on("error", reject)
      .end(payload);
  });
}

/** The GET that a redirect asks for. A redirect that asks for the body again is not followed. */
function redirected(sent: Built, { statusCode = 0, headers: { location } }: IncomingMessage): Built | undefined {
  const isRead = ["GET", "HEAD"].includes(sent.method) && !sent.body;
  const url = location === undefined ? null : URL.parse(location, sent.url.href);
  if (
    !url ||
    !/^https?:$/.test(url.protocol) ||
    !(isRead ? [301, 302, 303, 307, 308] : [302, 303]).includes(statusCode)
  )
    return undefined;
  const { "content-type": _, ...kept } = sent.headers;
  return {
    method: sent.method === "HEAD" ? "HEAD" : "GET",
    url,
    headers: url.origin === sent.url.origin ? kept : {},
    body: undefined,
  };
}

function decompressors({ method }: Built, { headers, statusCode }: IncomingMessage): Transform[] {
  if (method === "HEAD" || statusCode === 204 || statusCode === 304 || headers["content-length"] === "0") return [];
  if (/^(x-)?gzip$|^deflate$/i.test(headers["content-encoding"] ?? "")) return [createUnzip()];
  return headers["content-encoding"] === "br" ? [createBrotliDecompress()] : [];
}

function decoderFor(contentType = ""): InstanceType<typeof TextDecoder> | undefined {
  // Some servers put a charset on everything, images too.
  const charset = /^text\/|json|xml|javascript/i.test(contentType) && /charset="?([\w.:-]+)/i.exec(contentType)?.[1];
  try {
    return charset && !/^utf-?8$/i.test(charset) ? new TextDecoder(charset) : undefined;
  } catch {
    return undefined;
  }
}

/** Sends the request, and writes the answer's body to standard output, decompressed and in UTF-8. */
export async function runRequest(request: HttpRequest, { values, output, signal }: Task): Promise<Ending> {
  let sent = buildRequest(request, values);
  try {
    let response = await send(sent, signal);
    for (const visited = new Set<string>(); visited.size < MAX_REDIRECTS; ) {
      visited.add(`${sent.method} ${sent.url}`);
      const next = redirected(sent, response);
      if (!next || visited.has(`${next.method} ${next.url}`)) break;
      response.destroy();
      sent = next;
      response = await send(sent, signal);
    }
    const decoder = decoderFor(response.headers["content-type"]);
    const sink = new Writable({
      write(chunk: Buffer, _, done) {
        output.stdout.write(decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk);
        done();
      },
    });
    await pipeline([response, ...decompressors(sent, response), sink], { signal });
    const { statusCode: status = 0, statusMessage = "", headers } = response;
    const verdict =
      status >= 200 && status < 300 ? {} : failed("http", `HTTP ${status} ${statusMessage.slice(0, 60)}`.trim());
    return { ...verdict, exitCode: status, answer: { status, headers, url: sent.url.href } };
  } catch (error) {
    return failed("error", describeError(error));
  }
}
