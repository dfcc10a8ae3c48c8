import type { HealthAnswer, Run } from "../src/shapes.ts";
import { linkTo } from "./address.ts";
import { byId, draw, h } from "./dom.ts";
import { entry } from "./runs.ts";
import { when } from "./words.ts";

const TITLES = {
  ok: "The bot is up",
  starting: "The bot is starting",
  stopped: "The bot is stopped",
  offline: "The bot is offline",
  conflict: "The bot is in conflict",
  storage: "The bot cannot record",
};

function banner(tone: string, title: string, detail: string): void {
  byId("health").className = tone;
  document.title = tone === "ok" ? "telerun" : `${title} · telerun`;
  draw("health", h("strong", {}, title), h("span", { class: "soft" }, detail));
}

/** `trouble` is why the page is out of date, if it is. */
export function drawHealth(health: HealthAnswer | undefined, trouble: string | undefined): void {
  document.body.classList.toggle("stale", trouble !== undefined);
  if (trouble !== undefined) banner("unsure", "Disconnected", trouble);
  else if (health?.status === "ok") banner("ok", TITLES.ok, "In touch with Telegram");
  else if (health) {
    const since = health.last_poll ? ` Last heard from Telegram: ${when(health.last_poll)}.` : "";
    banner(
      health.status === "starting" ? "unsure" : "down",
      TITLES[health.status],
      health.status === "stopped" ? since : `${health.error?.message}${since}`,
    );
  }
}

export function drawFailures(failures: Run[], total: number, period: string): void {
  if (total === 0) {
    draw("failures", h("h3", {}, `No failures ${period}`));
    return;
  }
  const all = h(
    "a",
    { href: `${linkTo({ status: "failed", command: "", userid: "", q: "" })}#latest`, "data-key": "all" },
    "Show all",
  );
  // A program's last line most often says what went wrong.
  const entries = failures.map((run) => entry(run, run.output?.trimEnd().split("\n").at(-1)?.slice(0, 200)));
  draw(
    "failures",
    h("h3", {}, `${total.toLocaleString()} ${total === 1 ? "failure" : "failures"} ${period} · `, all),
    h("ol", {}, ...entries),
  );
}
