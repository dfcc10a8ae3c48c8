import type { Context } from "hono";
import * as v from "valibot";
import { problem } from "./problem.ts";
import type { Source } from "./source.ts";

type Query = v.ObjectSchema<v.ObjectEntries, undefined>;

export interface Route<Q extends Query = Query> {
  /** With `:id` for a part that varies. */
  path: string;
  summary: string;
  query?: Q;
  /** The schema of a JSON answer, or the media type of any other. */
  answer: v.GenericSchema | string;
  handle(c: Context, source: Source, query: v.InferOutput<Q>): Response | Promise<Response>;
}

export function defineRoute<Q extends Query>(route: Route<Q>): Route {
  return route as Route;
}

export function takes(schema: v.GenericSchema): string {
  return v.getDescription("wrapped" in schema ? (schema.wrapped as v.GenericSchema) : schema) ?? "";
}

/** Checks the query, then calls the route. A slip in a filter's name is refused, since it would widen the answer unseen. */
export function serve(route: Route, c: Context, source: Source): Response | Promise<Response> {
  if (!route.query) return route.handle(c, source, {});
  const { entries } = route.query;
  const refuse = (message: string): Response => problem(c, 400, "bad_parameter", message);
  const given: Record<string, string> = {};
  for (const [name, value] of new URL(c.req.url).searchParams) {
    if (!Object.hasOwn(entries, name))
      return refuse(`There is no parameter "${name}". This route takes ${Object.keys(entries).join(", ")}.`);
    if (name in given) return refuse(`"${name}" is given twice. Give it once.`);
    if (value !== "") given[name] = value;
  }
  const result = v.safeParse(route.query, given);
  if (result.success) return route.handle(c, source, result.output);
  const name = String(result.issues[0].path?.[0]?.key);
  return refuse(`"${name}" takes ${takes(entries[name] as v.GenericSchema)}.`);
}
