import { serveStatic } from "@hono/node-server/serve-static";
import { type Db, openEmpty, openReader } from "@telerun/shared/database";
import { readHealth } from "@telerun/shared/health";
import { STATUSES, statusWord } from "@telerun/shared/outcome";
import { history } from "@telerun/shared/schema";
import { count, desc } from "drizzle-orm";
import { Hono } from "hono";
import { guard } from "./guard.ts";
import type { StatsOptions } from "./server.ts";

export function createApp({ dataDir, pageDir, token }: StatsOptions): Hono {
  const empty = openEmpty();
  let real: Db | undefined;
  const db = (): Db => {
    real ??= openReader(dataDir);
    return real ?? empty;
  };
  return new Hono()
    .use(guard(token))
    .get("/livez", (c) => c.json({ status: "ok" }))
    .get("/healthz", (c) => {
      const { state } = readHealth(dataDir);
      return c.json({ status: state }, state === "ok" ? 200 : 503);
    })
    .get("/api/v1/stats", (c) => {
      const rows = db().select({ status: history.status, n: count() }).from(history).groupBy(history.status).all();
      const counts = STATUSES.map((_, code) => rows.find(({ status }) => status === code)?.n ?? 0);
      const [run = 0, failed = 0] = counts;
      return c.json({
        window: "all",
        total: counts.reduce((sum, n) => sum + n),
        by_status: Object.fromEntries(STATUSES.map((word, code) => [word, counts[code]])),
        success_rate: run + failed ? run / (run + failed) : null,
      });
    })
    .get("/api/v1/history", (c) => {
      const rows = db().select().from(history).orderBy(desc(history.id)).limit(50).all();
      return c.json({
        items: rows.map((row) => ({
          ...row,
          status: statusWord(row.status),
          tstamp: `${row.tstamp.replace(" ", "T")}Z`,
        })),
      });
    })
    .get("*", serveStatic({ root: pageDir }));
}
