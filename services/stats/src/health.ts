import type { HealthState } from "@telerun/shared/health";
import type { Bot, HealthAnswer } from "./shapes.ts";
import type { Source } from "./source.ts";

const CAUSES: Record<Exclude<HealthState, "ok">, string> = {
  starting: "The bot is starting, and has not reached Telegram yet.",
  stopped: "The bot is not running.",
  offline: "The bot is running, but cannot reach Telegram.",
  conflict: "Another program is taking this bot's updates. Stop it, or give each its own token.",
  storage: "The bot cannot write to its database. The disk may be full.",
};

export function describeHealth(source: Source): HealthAnswer {
  const { state, lastPoll } = source.health();
  const answer = { status: state, last_poll: lastPoll === null ? null : new Date(lastPoll).toISOString() };
  return state === "ok" ? answer : { ...answer, error: { code: state, message: CAUSES[state] } };
}

export function describeBot(source: Source): Omit<Bot, "name"> {
  const [health, error] = [describeHealth(source), source.fault()];
  return error ? { ...health, status: error.code, error } : health;
}
