import { problem } from "../problem.ts";
import { defineRoute } from "../route.ts";
import type { Source } from "../source.ts";
import { Watcher } from "../watcher.ts";

const MAX_STREAMS = 32;
/** A client this many events behind is dropped. It connects again by itself. */
const MAX_BACKLOG = 1000;

const watchers = new WeakMap<Source, Watcher>();

export const events = defineRoute({
  path: "/api/v1/events",
  summary: "Server-sent events: row for a new or finished attempt, change for any change, and health",
  answer: "text/event-stream",
  handle(c, source) {
    const watcher = watchers.get(source) ?? new Watcher(source);
    watchers.set(source, watcher);
    if (watcher.size >= MAX_STREAMS) {
      c.header("retry-after", "30");
      return problem(c, 503, "too_many_streams", `${MAX_STREAMS} event streams are open already. Close one.`);
    }
    const headers = { "content-type": "text/event-stream", "x-accel-buffering": "no" };
    // Nobody would read, and so end, the stream of a HEAD request.
    if (c.req.raw.method === "HEAD") return c.body(null, 200, headers);
    let leave = (): void => {};
    const stream = new ReadableStream<Uint8Array>({
      start(controller) {
        leave = watcher.join((text) => {
          controller.enqueue(Buffer.from(text));
          if ((controller.desiredSize ?? 0) > -MAX_BACKLOG) return;
          leave();
          controller.close();
        });
      },
      cancel: () => leave(),
    });
    c.req.raw.signal.addEventListener("abort", () => leave());
    return c.body(stream, 200, headers);
  },
});
