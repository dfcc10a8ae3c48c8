import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { Method, Params } from "./methods.ts";
import { ApiError, type Upload } from "./model.ts";
import type { World } from "./world.ts";

/** `drop` cuts the connection before the call takes effect, `lose` after it, and `hang` never answers. */
export type Fault = "drop" | "lose" | "hang" | ApiError;

export interface Wire {
  token: string;
  /** Half of it delays each request, and half each answer. */
  roundTripMs: number;
  /** Shown every call as it arrives. */
  inspect?: (method: string, params: Params) => void;
  /** Asked about every call. */
  fault?: (method: string, params: Params) => Fault | undefined;
  /** Told of every call that took effect. */
  onCall?: (method: string, params: Params) => void;
}

const NEED_NO_UPLINK = /^(getMe|getUpdates)$|Webhook/;

type Env = { Bindings: HttpBindings };

/** The Bot API's HTTP side. */
export function createApi(world: World, methods: Record<string, Method>, wire: Wire): Hono<Env> {
  const travel = async (): Promise<void> => (wire.roundTripMs > 0 ? sleep(wire.roundTripMs / 2) : undefined);

  async function call(c: Context<Env>): Promise<unknown> {
    const params = await readParams(c);
    await travel();
    const name = c.req.param("method") ?? "";
    wire.inspect?.(name, params);
    const fault = wire.fault?.(name, params);
    if (fault instanceof ApiError) throw fault;
    if (fault === "hang") return once(c.env.outgoing, "close");
    if (fault === "drop") return void c.env.incoming.socket.destroy();
    if (c.req.param("bot") !== `bot${wire.token}`) throw new ApiError(401, "Unauthorized");
    if (!Object.hasOwn(methods, name)) throw new ApiError(404, "Not Found");
    if (world.uplink && !NEED_NO_UPLINK.test(name)) await world.uplink;
    const result = await methods[name]?.(params, c.req.raw.signal);
    wire.onCall?.(name, params);
    if (fault === "lose") c.env.incoming.socket.destroy();
    return result;
  }

  return new Hono<Env>()
    .get("/file/:bot/documents/:id", (c) => {
      const isServed = world.server === "hosted" && c.req.param("bot") === `bot${wire.token}`;
      const bytes = isServed && world.files.get(c.req.param("id") ?? "");
      return bytes ? c.body(new Uint8Array(bytes)) : c.notFound();
    })
    .all("/:bot{bot[^/]+}/:method", async (c) => {
      const answer = (body: object, status = 200): Response => {
        // The header comes from the web server in front of the hosted service.
        c.env.outgoing.sendDate = false;
        if (world.server === "hosted") c.header("date", new Date(world.now()).toUTCString());
        return c.json(body, status as ContentfulStatusCode);
      };
      try {
        return answer({ ok: true, result: await call(c) });
      } catch (error) {
        const { code, message, parameters } =
          error instanceof ApiError ? error : new ApiError(400, `Bad Request: ${error}`);
        return answer({ ok: false, error_code: code, description: message, parameters }, code);
      } finally {
        await travel();
      }
    });
}

async function readParams(c: Context<Env>): Promise<Params> {
  const type = c.req.header("content-type") ?? "";
  if (type.includes("json")) return c.req.json();
  const boundary = /boundary=(.+)/.exec(type)?.[1];
  const params: Record<string, unknown> = {};
  const set = (name: string, value: string): void => {
    params[name] =
      !["text", "caption"].includes(name) && /^([[{]|(-?\d+|true|false)$)/.test(value) ? JSON.parse(value) : value;
  };
  for (const [name, value] of Object.entries(c.req.query())) set(name, value ?? "");
  if (!boundary) return params;
  // Telegram takes part headers, such as grammY's, that the standard form parser refuses.
  const body = Buffer.from(await c.req.arrayBuffer()).toString("latin1");
  const parts: Record<string, Upload> = {};
  for (const part of body.split(`--${boundary}`).slice(1, -1)) {
    const split = part.indexOf("\r\n\r\n");
    const head = Buffer.from(part.slice(0, split), "latin1").toString();
    const bytes = Buffer.from(part.slice(split + 4, -2), "latin1");
    const filename = /filename="?([^"\r;]*)/.exec(head)?.[1];
    const field = /name="([^"]*)"/.exec(head)?.[1] ?? "";
    if (filename === undefined) set(field, bytes.toString());
    else {
      parts[`attach://${field}`] = { name: filename, bytes };
      params.upload ??= { name: filename, bytes, parts };
    }
  }
  return params;
}
