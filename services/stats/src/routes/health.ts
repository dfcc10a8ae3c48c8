import * as v from "valibot";
import { describeBot, describeHealth } from "../health.ts";
import { defineRoute } from "../route.ts";
import { botsAnswer, healthAnswer } from "../shapes.ts";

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
  isOfService: true,
  answer: v.object({ status: v.literal("ok") }),
  handle: (c) => c.json({ status: "ok" }),
});

export const bots = defineRoute({
  path: "/api/v1/bots",
  summary: "Each bot with its health, or with what is the matter with its folder",
  isOfService: true,
  answer: botsAnswer,
  handle: (c, _source, _query, sources) =>
    c.json({ items: [...sources].map(([name, source]) => ({ name, ...describeBot(source) })) }),
});
