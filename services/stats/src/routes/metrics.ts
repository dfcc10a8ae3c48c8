import { HEALTH_STATES, type Health } from "@telerun/shared/health";
import { expose, type Family, gauge, type Labels } from "../metrics/exposition.ts";
import { runMetrics } from "../metrics/runs.ts";
import { watchMetrics } from "../metrics/watch.ts";
import { defineRoute } from "../route.ts";
import { MAIN } from "../settings.ts";
import type { Source } from "../source.ts";

function healthMetrics({ state, lastPoll }: Health): Family[] {
  return [
    gauge("bot_up", "1 while the bot is in touch with Telegram.", state === "ok"),
    gauge(
      "bot_state",
      "1 for the state that the bot is in.",
      HEALTH_STATES.map((known) => ({ labels: { state: known }, value: known === state })),
    ),
    gauge("last_poll_timestamp_seconds", "When Telegram last answered the bot; 0 if never.", (lastPoll ?? 0) / 1000),
  ];
}

/** A folder that cannot be read fails the scrape only where that hides no other bot. */
function measure(source: Source, isAlone: boolean): Family[] {
  const health = source.health();
  let stored: Family[] = [];
  try {
    stored = source.read((db) => [...runMetrics(db), ...watchMetrics(db, health, Date.now())]);
  } catch (error) {
    if (isAlone) throw error;
  }
  const readable = gauge("database_up", "1 while the bot's database can be read.", stored.length > 0);
  return [...stored, ...healthMetrics(health), readable];
}

export const metrics = defineRoute({
  path: "/metrics",
  summary: "Prometheus metrics of all bots, or of the one named. All but the main one have a bot label",
  answer: "text/plain",
  handle(c, asked, _query, sources) {
    const chosen = [...sources].filter(([, source]) => !c.req.query("bot") || source === asked);
    const bots = chosen.map(([bot, source]) => ({
      labels: (bot === MAIN ? {} : { bot }) as Labels,
      families: measure(source, sources.size === 1),
    }));
    return c.body(expose(bots), 200, { "content-type": "text/plain; version=0.0.4; charset=utf-8" });
  },
});
