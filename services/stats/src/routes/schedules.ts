import * as v from "valibot";
import { readSchedules } from "../due.ts";
import { defineRoute } from "../route.ts";
import { STRIP } from "../rows.ts";
import { schedulesAnswer } from "../shapes.ts";

export const schedules = defineRoute({
  path: "/api/v1/schedules",
  summary: `Schedules in the config's order, each with its next run and its last ${STRIP} results, newest first`,
  query: v.object({}),
  answer: schedulesAnswer,
  handle: (c, source) => c.json({ items: source.read((db) => readSchedules(db, Date.now())) }),
});
