// The page's state lives in its address, so that any view can be bookmarked, shared and gone back to.

export const FILTERS = ["q", "status", "command", "userid", "client"] as const;
type Change = Partial<Record<(typeof FILTERS)[number] | "window" | "run" | "bot", string>>;

export const NO_FILTERS: Change = Object.fromEntries(FILTERS.map((name) => [name, ""]));

export function read(name: keyof Change): string {
  return new URLSearchParams(location.search).get(name) ?? "";
}

export function filters(): Record<string, string> {
  return Object.fromEntries(FILTERS.map((name) => [name, read(name)]).filter(([, value]) => value));
}

export function linkTo(change: Change): string {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(change)) {
    if (value) query.set(name, value);
    else query.delete(name);
  }
  return `?${query}`;
}

export function go(link: string, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](null, "", link === "?" ? location.pathname : link);
  dispatchEvent(new PopStateEvent("popstate"));
}
