import type { Commands, HealthAnswer, Page, Run, Stats, Window } from "../src/shapes.ts";
import { drawActivity, PERIODS } from "./activity.ts";
import { filters, go, read } from "./address.ts";
import { apiUrl, get, Refusal } from "./api.ts";
import { drawCommands } from "./commands.ts";
import { drawDetails, watchDetails } from "./details.ts";
import { byId } from "./dom.ts";
import { drawFailures, drawHealth } from "./now.ts";
import { drawFilters, drawRuns, type Users, watchFilters } from "./runs.ts";

const UNREACHABLE = "The stats service does not answer, so this may be out of date. Trying again…";

let health: HealthAnswer | undefined;
let events: EventSource | undefined;
let lastEvent = 0;
let isCutOff = false;
let refusal: string | undefined;
/** How many pages of runs are shown, and for which filters. */
let shown = { pages: 1, filters: "" };

function drawStatus(): void {
  drawHealth(health, isCutOff ? UNREACHABLE : refusal);
}

async function loadRuns(): Promise<Page> {
  if (shown.filters !== JSON.stringify(filters())) shown = { pages: 1, filters: JSON.stringify(filters()) };
  const query = { ...filters(), limit: "25" };
  let all = await get<Page>("history", query);
  for (let page = 1; page < shown.pages && all.next !== null; page++) {
    const older = await get<Page>("history", { ...query, before: String(all.next) });
    all = { ...older, items: [...all.items, ...older.items] };
  }
  return all;
}

/** A refusal here comes from a hand-edited address, and must not blank the rest of the page. */
function orElse<T>(fallback: (message: string) => T): (error: unknown) => T {
  return (error) => {
    if (error instanceof Refusal) return fallback(error.message);
    throw error;
  };
}

async function load(): Promise<void> {
  const address = location.search;
  const window = (Object.hasOwn(PERIODS, read("window")) ? read("window") : "24h") as Window;
  const [stats, commands, users, runs, failed, any, run] = await Promise.all([
    get<Stats>("stats", { window }),
    get<Commands>("commands", { window }),
    get<Users>("users", { window }),
    loadRuns().catch(orElse((): Page => ({ items: [], next: null, stopped_early: false }))),
    get<Page>("history", { status: "failed", limit: "3" }),
    get<Page>("history", { limit: "1" }),
    read("run")
      ? get<Run>(`history/${encodeURIComponent(read("run"))}`).catch(orElse((message) => message))
      : undefined,
  ]);
  const failures = await Promise.all(
    failed.items.slice(0, stats.by_status.failed).map(({ id }) => get<Run>(`history/${id}`)),
  );
  if (address !== location.search) return;
  const isEmpty = any.items.length === 0;
  for (const id of ["content", "failures"]) byId(id).hidden = isEmpty;
  byId("welcome").hidden = !isEmpty;
  drawFailures(failures, stats.by_status.failed, PERIODS[window]);
  drawActivity(stats);
  drawCommands(commands, PERIODS[window]);
  drawFilters(commands, users);
  drawRuns(runs, () => {
    shown.pages++;
    void refresh();
  });
  drawDetails(run);
}

let isLoading = false;
let isOutdated = false;

/** One load at a time. Whatever asks meanwhile gets one more after it. */
async function refresh(): Promise<void> {
  isOutdated = true;
  if (isLoading) return;
  for (isLoading = true; isOutdated; drawStatus()) {
    isOutdated = false;
    refusal = await load().then(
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
addEventListener("popstate", () => void refresh());
document.addEventListener("visibilitychange", connect);
// The window moves on even when nothing runs, and a stream can die without a word. Health comes every 20 s.
setInterval(() => {
  if (document.hidden) return;
  if (events?.readyState === EventSource.CLOSED || Date.now() - lastEvent > 45_000) connect();
  void refresh();
}, 30_000);
watchFilters();
watchDetails();
connect();
void refresh();
