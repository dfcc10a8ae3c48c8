import type { Alerts } from "../src/shapes.ts";
import { read } from "./address.ts";
import { get } from "./api.ts";
import { badge, button, draw, h } from "./dom.ts";
import { when } from "./words.ts";

type Alert = Alerts["items"][number];

const FIRST = 5;
const PAGE = 100;

/** How many are shown beside those that fire, and which are unfolded. */
let shown = { bot: "", count: FIRST, open: new Set<number>() };

export async function loadAlerts(): Promise<Alerts> {
  if (shown.bot !== read("bot")) shown = { bot: read("bot"), count: FIRST, open: new Set() };
  let all = await get<Alerts>("alerts", { limit: String(PAGE) });
  while (all.items.length < shown.count && all.next !== null) {
    const older = await get<Alerts>("alerts", { limit: String(PAGE), before: String(all.next) });
    all = { ...older, items: [...all.items, ...older.items] };
  }
  return all;
}

export function headline({ title, message, file }: Alert): string {
  return (title || message.trim().split("\n")[0] || file || "").slice(0, 200);
}

/** Those whose last word is that they fire. A heartbeat's alarm is left to the heartbeat, which knows if it still holds. */
export function firing({ items }: Alerts): Alert[] {
  const stated = items.slice(0, PAGE).filter(({ status, fingerprint }) => status && fingerprint !== "heartbeat");
  const series = Map.groupBy(stated, (alert) => JSON.stringify([alert.name, alert.fingerprint ?? headline(alert)]));
  return [...series.values()].flatMap(([newest]) => (newest?.status === "firing" ? [newest] : []));
}

function state({ status, priority }: Alert, isFiring: boolean): HTMLElement {
  if (isFiring) return badge("down", "firing");
  if (status) return status === "resolved" ? badge("ok", status) : badge("skipped", "fired");
  return priority > 3 ? badge("unsure", priority > 4 ? "urgent" : "high") : badge("skipped", "info");
}

function line(alert: Alert, isFiring: boolean): HTMLElement {
  const { id, name, message, file, held, tstamp } = alert;
  const summary = h(
    "summary",
    { class: "entry", "data-key": String(id) },
    state(alert, isFiring),
    h("span", { class: "what clip" }, headline(alert)),
    h("span", { class: "why soft clip" }, [name, held, file].filter(Boolean).join(" · ")),
    h("time", { class: "when soft", datetime: tstamp }, when(tstamp)),
  );
  const details = h("details", shown.open.has(id) ? { open: "" } : {}, summary, h("p", {}, message || headline(alert)));
  details.ontoggle = () => (details.hasAttribute("open") ? shown.open.add(id) : shown.open.delete(id));
  return h("li", {}, details);
}

export function drawAlerts(alerts: Alerts, refresh: () => void): void {
  const first = firing(alerts);
  const rest = alerts.items.filter((alert) => !first.includes(alert));
  const more = button("Show older alerts", () => {
    shown.count += 25;
    refresh();
  });
  draw(
    "alerts",
    h(
      "ol",
      {},
      ...first.map((alert) => line(alert, true)),
      ...rest.slice(0, shown.count).map((alert) => line(alert, false)),
    ),
    ...(rest.length > shown.count || alerts.next !== null ? [h("div", { class: "more" }, more)] : []),
  );
}
