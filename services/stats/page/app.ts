import type { Bot, HealthAnswer } from "../src/shapes.ts";
import { go, read } from "./address.ts";
import { apiUrl, get, Refusal } from "./api.ts";
import { watchDetails } from "./details.ts";
import { byId } from "./dom.ts";
import { chosenBot, drawBots, drawHealth, isBroken } from "./health.ts";
import { hideAll, load } from "./load.ts";
import { watchFilters } from "./runs.ts";

const UNREACHABLE = "The stats service does not answer, so this may be out of date. Trying again…";

let health: HealthAnswer | undefined;
let bots: Bot[] = [];
/** The bot that the page shows, and that the stream is of. */
let shownBot = read("bot");
let events: EventSource | undefined;
let lastEvent = 0;
let isCutOff = false;
let refusal: string | undefined;
function isUnknownBot(): boolean {
  return bots.length > 0 && !chosenBot(bots);
}

function drawStatus(): void {
  const bot = chosenBot(bots);
  // The stream is the quicker to tell, and the list must agree with it.
  const isFresher = health && bot && !isBroken(bot) && bot.status !== "older_format";
  drawBots(bots.map((other) => (other === bot && isFresher ? { name: bot.name, ...(health as HealthAnswer) } : other)));
  drawHealth(health, bot, isCutOff && !isUnknownBot() ? UNREACHABLE : refusal, isUnknownBot());
}

async function loadBots(): Promise<void> {
  bots = (await get<{ items: Bot[] }>("bots", { bot: "" })).items;
}

async function loadAll(): Promise<void> {
  await loadBots();
  const bot = chosenBot(bots);
  if (bot && !isBroken(bot)) await load(() => void refresh());
  else hideAll();
}

let isLoading = false;
let isOutdated = false;

/** One load at a time. Whatever asks meanwhile gets one more after it. */
async function refresh(): Promise<void> {
  isOutdated = true;
  if (isLoading) return;
  for (isLoading = true; isOutdated; drawStatus()) {
    isOutdated = false;
    refusal = await loadAll().then(
      () => undefined,
      (error) => (error instanceof Refusal ? error.message : UNREACHABLE),
    );
  }
  isLoading = false;
}

/** A hidden tab lets go of its stream, so that the service can rest. */
function connect(): void {
  events?.close();
  if (document.hidden) return;
  lastEvent = Date.now();
  events = new EventSource(apiUrl("events"));
  events.onopen = () => void refresh();
  events.onerror = () => {
    isCutOff = true;
    drawStatus();
  };
  events.addEventListener("change", () => void refresh());
  events.addEventListener("health", ({ data }) => {
    [health, isCutOff, lastEvent] = [JSON.parse(data), false, Date.now()];
    drawStatus();
  });
}

function setTheme(theme: string): void {
  document.documentElement.dataset.theme = theme;
  byId("theme").textContent = `Theme: ${theme}`;
}

setTheme(localStorage.getItem("theme") ?? "auto");
byId("theme").onclick = () => {
  const next = { auto: "light", light: "dark" }[document.documentElement.dataset.theme ?? ""] ?? "auto";
  localStorage.setItem("theme", next);
  setTheme(next);
};

document.addEventListener("click", (event) => {
  const [link, target] = (event.target as Element).closest("a")?.getAttribute("href")?.split("#") ?? [];
  if (!link?.startsWith("?") || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link);
  if (target) byId(target).scrollIntoView();
});
addEventListener("popstate", () => {
  if (shownBot !== read("bot")) {
    // One bot's figures must never show under another's name.
    [shownBot, health, isCutOff, refusal] = [read("bot"), undefined, false, undefined];
    hideAll();
    drawStatus();
    connect();
  }
  void refresh();
});
document.addEventListener("visibilitychange", connect);
// The window moves on even when nothing runs, and a stream can die without a word. Health comes every 20 s.
setInterval(() => {
  if (document.hidden) return;
  if (events?.readyState === EventSource.CLOSED || Date.now() - lastEvent > 45_000) connect();
  void refresh();
}, 30_000);
// The stream tells of one bot, and nothing of a folder that cannot be read.
setInterval(async () => {
  if (document.hidden || (bots.length < 2 && !bots.some(isBroken))) return;
  const before = chosenBot(bots)?.status;
  await loadBots().catch(() => {});
  if (chosenBot(bots)?.status === before) drawStatus();
  else void refresh();
}, 3000);
watchFilters();
watchDetails();
connect();
void refresh();
