import * as v from "valibot";
import { describeHealth } from "../health.ts";
import { defineRoute } from "../route.ts";
import { healthAnswer } from "../shapes.ts";

export const healthz = defineRoute({
  path: "/healthz",
  summary: "200 while the bot is in touch with Telegram, else 503 with the cause",
  answer: healthAnswer,
  handle(c, source) {
    const answer = describeHealth(source);
    return c.json(answer, answer.error ? 503 : 200);
  },
});

export const livez = defineRoute({
  path: "/livez",
  summary: "200 while this service runs",
  answer: v.object({ status: v.literal("ok") }),
  handle: (c) => c.json({ status: "ok" }),
});
