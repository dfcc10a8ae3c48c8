import type { Db } from "@telerun/shared/database";
import { history } from "@telerun/shared/schema";
import { CLIENT, UNKNOWN } from "@telerun/shared/summaries";
import { desc, eq, sql } from "drizzle-orm";
import { series } from "../figures/series.ts";
import { Tally } from "../figures/tally.ts";
import { IS_UNKNOWN, type Kind } from "../figures/totals.ts";
import { windowTotals } from "../figures/window.ts";
import { windowQuery } from "../queries.ts";
import { defineRoute } from "../route.ts";
import { recentResults, STRIP } from "../rows.ts";
import { commandsAnswer, type Figures, statsAnswer, usersAnswer, type Window } from "../shapes.ts";

/** The busiest first. */
function ranked(db: Db, kind: Kind, window: Window): [string, Figures][] {
  const all = [...windowTotals(db, kind, window, Date.now())].map(([key, tally]): [string, Figures] => [
    key,
    tally.figures(),
  ]);
  return all.sort(([a, first], [b, second]) => second.total - first.total || (a < b ? -1 : 1));
}

export const stats = defineRoute({
  path: "/api/v1/stats",
  summary: "Totals, success rate, durations and counts over time",
  query: windowQuery,
  answer: statsAnswer,
  handle: (c, source, { window }) =>
    source.read((db) => {
      const now = Date.now();
      const tally = windowTotals(db, "all", window, now).get("") ?? new Tally();
      return c.json({ window, ...tally.figures(), series: series(db, window, now) });
    }),
});

export const commands = defineRoute({
  path: "/api/v1/commands",
  summary: `The same figures for each command, with its last ${STRIP} results, newest first`,
  query: windowQuery,
  answer: commandsAnswer,
  handle: (c, source, { window }) =>
    source.read((db) => {
      const ofCommand = recentResults(db, eq(history.command, sql.placeholder("key")));
      const items = ranked(db, "command", window).map(([command, figures]) => ({
        command,
        ...figures,
        recent: (command === UNKNOWN ? recentResults(db, IS_UNKNOWN) : ofCommand)(command),
      }));
      return c.json({ items });
    }),
});

export const users = defineRoute({
  path: "/api/v1/users",
  summary: "The same figures for each user, and for each client, which has a username and no userid",
  query: windowQuery,
  answer: usersAnswer,
  handle: (c, source, { window }) =>
    source.read((db) => {
      const latest = db
        .select({ username: history.username })
        .from(history)
        .where(eq(history.userid, sql.placeholder("userid")))
        .orderBy(desc(history.id))
        .limit(1)
        .prepare();
      const items = ranked(db, "user", window).map(([key, figures]) => {
        if (key.startsWith(CLIENT)) return { userid: null, username: key.slice(CLIENT.length), ...figures };
        const userid = key === "" ? null : Number(key);
        return { userid, username: latest.get({ userid })?.username ?? null, ...figures };
      });
      return c.json({ items });
    }),
});
