import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";

export function problem(c: Context, status: ContentfulStatusCode, code: string, message: string): Response {
  return c.json({ error: { code, message } }, status);
}
