// What the API takes and gives. Validation, the OpenAPI description and the page's types all come from here.
import { HEALTH_STATES } from "@telerun/shared/health";
import { REASONS, SOURCES, STATUSES } from "@telerun/shared/outcome";
import { parseTstamp } from "@telerun/shared/time";
import * as v from "valibot";

type Param<T> = v.GenericSchema<string, T>;

/** `takes` ends the sentence "It takes …", in errors and in the description alike. */
function param<T>(takes: string, schema: Param<T>): Param<T> {
  return v.pipe(schema, v.description(takes));
}

function integer(min: number, max: number): Param<number> {
  return v.pipe(v.string(), v.regex(/^-?\d{1,16}$/), v.transform(Number), v.minValue(min), v.maxValue(max));
}

/** In a query, the + of an offset arrives as a space unless it was escaped. */
function readTime(text: string): number {
  const isRealDay = new Date(`${text.slice(0, 10)}T00:00Z`).getUTCDate() === Number(text.slice(8, 10));
  return isRealDay ? parseTstamp(text.replace(/(:\d\d(?:\.\d+)?) (\d\d:\d\d)$/, "$1+$2")) : Number.NaN;
}

const time = param(
  "a time such as 2026-12-21 or 2026-12-21T16:22:10Z, in UTC unless it has an offset",
  v.pipe(
    v.string(),
    v.regex(/^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+ -]\d\d:\d\d)?)?$/),
    v.transform(readTime),
    v.finite(),
  ),
);

export const WINDOWS = ["1h", "24h", "7d", "30d", "all"] as const;
export type Window = (typeof WINDOWS)[number];

export const windowQuery = v.object({
  window: v.optional(param(`one of ${WINDOWS.join(", ")}`, v.picklist(WINDOWS)), "all"),
});

export const filterQuery = v.object({
  status: v.optional(param(`one of ${STATUSES.join(", ")}`, v.picklist(STATUSES))),
  command: v.optional(
    param('a name such as /hello, or "unknown" for all made-up names', v.pipe(v.string(), v.maxLength(200))),
  ),
  userid: v.optional(param("a numeric Telegram id", integer(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER))),
  since: v.optional(time),
  until: v.optional(time),
  q: v.optional(
    param(
      "up to 200 characters to find in the command, arguments, username or output",
      v.pipe(v.string(), v.maxLength(200)),
    ),
  ),
});
export type Filter = v.InferOutput<typeof filterQuery>;

export const pageQuery = v.object({
  ...filterQuery.entries,
  limit: v.optional(param("a whole number from 1 to 500", integer(1, 500)), "50"),
  before: v.optional(param("the next of the page before", integer(0, Number.MAX_SAFE_INTEGER))),
});

const [number, text] = [v.nullable(v.number()), v.nullable(v.string())];
const status = v.picklist(STATUSES);
const counts = v.object({
  run: v.number(),
  failed: v.number(),
  invalid: v.number(),
  skipped: v.number(),
  running: v.number(),
});
export type Counts = v.InferOutput<typeof counts>;

const figures = v.object({
  total: v.number(),
  by_status: counts,
  success_rate: number,
  duration_ms: v.object({ p50: number, p95: number }),
});
export type Figures = v.InferOutput<typeof figures>;

export const statsAnswer = v.object({
  window: v.picklist(WINDOWS),
  ...figures.entries,
  series: v.array(v.object({ start: v.string(), ...counts.entries })),
});
export type Stats = v.InferOutput<typeof statsAnswer>;

export const commandsAnswer = v.object({
  items: v.array(
    v.object({ command: v.string(), ...figures.entries, recent: v.array(v.object({ id: v.number(), status })) }),
  ),
});
export type Commands = v.InferOutput<typeof commandsAnswer>;

export const usersAnswer = v.object({
  items: v.array(v.object({ userid: number, username: text, ...figures.entries })),
});

export const row = v.object({
  id: v.number(),
  historyid: number,
  command: v.string(),
  username: text,
  userid: number,
  status,
  tstamp: v.string(),
  reason: v.pipe(text, v.description(`One of ${Object.values(REASONS).flat().join(", ")}.`)),
  args: text,
  chatid: number,
  source: v.pipe(text, v.description(`One of ${SOURCES.join(", ")}.`)),
  exit_code: number,
  duration_ms: number,
  approved_by: number,
});
export type Row = v.InferOutput<typeof row>;

export const historyAnswer = v.object({
  items: v.array(row),
  next: number,
  stopped_early: v.pipe(
    v.boolean(),
    v.description("The search reached its bound before the page was full. Go on from next."),
  ),
});
export type Page = v.InferOutput<typeof historyAnswer>;

export const runAnswer = v.object({ ...row.entries, output: text });
export type Run = v.InferOutput<typeof runAnswer>;

export const errorAnswer = v.object({ error: v.object({ code: v.string(), message: v.string() }) });

export const healthAnswer = v.object({
  status: v.picklist(HEALTH_STATES),
  last_poll: text,
  error: v.optional(errorAnswer.entries.error),
});
export type HealthAnswer = v.InferOutput<typeof healthAnswer>;
