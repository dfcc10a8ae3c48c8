import type { Readable, Writable } from "node:stream";

type Fields = Record<string, unknown>;

interface Incoming {
  id?: number;
  method?: string;
  params?: Fields;
  result?: Fields;
  error?: { message: string };
}

export interface Devtools {
  call(method: string, params?: object, sessionId?: string): Promise<Fields>;
  on(event: string, listener: (params: Fields) => void): void;
}

/**
 * Chromium's DevTools protocol over its pipes: JSON messages that end in NUL. A driver such as playwright-core takes
 * 14 MB, twice all our files. The system tests run this against the installed Chromium.
 */
export function connectDevtools(toBrowser: Writable, fromBrowser: Readable): Devtools {
  const calls = new Map<number, PromiseWithResolvers<Fields>>();
  const listeners = new Map<string, (params: Fields) => void>();
  let open = "";
  toBrowser.on("error", () => {});
  fromBrowser
    .on("error", () => {})
    .setEncoding("utf8")
    .on("data", (text: string) => {
      const [first = "", ...others] = text.split("\0");
      const messages = [open + first, ...others];
      open = messages.pop() ?? "";
      for (const { id = -1, method = "", params = {}, result = {}, error } of messages.map(
        (json) => JSON.parse(json) as Incoming,
      )) {
        if (error) calls.get(id)?.reject(new Error(error.message));
        else calls.get(id)?.resolve(result);
        listeners.get(method)?.(params);
      }
    });
  return {
    call(method, params = {}, sessionId = undefined) {
      const [id, call] = [calls.size, Promise.withResolvers<Fields>()];
      calls.set(id, call);
      toBrowser.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
      return call.promise;
    },
    on: (event, listener) => void listeners.set(event, listener),
  };
}
