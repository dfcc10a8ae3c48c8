import type { IncomingMessage, ServerResponse } from "node:http";
import { HttpProblem } from "../endpoint.ts";

/** Room for the longest values and messages with every character escaped. */
const MAX_BYTES = 64 * 1024;

/** The body as JSON, whatever its Content-Type says: `curl -d` calls it a form. */
export async function readBody(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  let body = Buffer.alloc(0);
  const fits = (size: number): boolean => !(size > MAX_BYTES);
  const isAnnouncedToFit = fits(Number(request.headers["content-length"]));
  if (isAnnouncedToFit && request.headers.expect) response.writeContinue();
  try {
    for await (const chunk of isAnnouncedToFit ? request.iterator({ destroyOnReturn: false }) : []) {
      body = Buffer.concat([body, chunk]);
      if (!fits(body.length)) break;
    }
    if (isAnnouncedToFit && fits(body.length)) return JSON.parse(body.toString());
  } catch {
    throw new HttpProblem(400, "bad_json", "The body is not valid JSON.");
  }
  request.resume();
  throw new HttpProblem(413, "too_large", "The body is over the limit of 64 KB.");
}
