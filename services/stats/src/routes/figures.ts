import type { Db } from "@telerun/shared/database";
import { statusWord } from "@telerun/shared/outcome";
import { history } from "@telerun/shared/schema";
import { UNKNOWN } from "@telerun/shared/summaries";
import { desc, eq, type SQL, sql } from "drizzle-orm";
import { series } from "../figures/series.ts";
import { Tally } from "../figures/tally.ts";
import { IS_UNKNOWN, type Kind, startOf, totals } from "../figures/totals.ts";
import { defineRoute } from "../route.ts";
import { commandsAnswer, type Figures, statsAnswer, usersAnswer, type Window, windowQuery } from "../shapes.ts";

const STRIP = 30;

/** The busiest first. */
function ranked(db: Db, kind: Kind, window: Window): [string, Figures][] {
  const all = [...totals(db, kind, startOf(window, Date.now()))].map(([key, tally]): [string, Figures] => [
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
      const tally = totals(db, "all", startOf(window, now)).get("") ?? new Tally();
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
      const latest = (where: SQL) =>
        db
          .select({ id: history.id, status: history.status })
          .from(history)
          .where(where)
          .orderBy(desc(history.id))
          .limit(STRIP);
      const ofCommand = latest(eq(history.command, sql.placeholder("command"))).prepare();
      const items = ranked(db, "command", window).map(([command, figures]) => {
        const rows = (command === UNKNOWN ? latest(IS_UNKNOWN).values() : ofCommand.values({ command })) as [
          number,
          number,
        ][];
        return { command, ...figures, recent: rows.map(([id, status]) => ({ id, status: statusWord(status) })) };
      });
      return c.json({ items });
    }),
});

export const users = defineRoute({
  path: "/api/v1/users",
  summary: "The same figures for each user",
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
        const userid = key === "" ? null : Number(key);
        return { userid, username: latest.get({ userid })?.username ?? null, ...figures };
      });
      return c.json({ items });
    }),
});
