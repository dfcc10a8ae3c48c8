import type { Db } from "@telerun/shared/database";
import { statusCode, statusWord } from "@telerun/shared/outcome";
import { history, outputs } from "@telerun/shared/schema";
import { UNKNOWN } from "@telerun/shared/summaries";
import { parseTstamp, toTstamp } from "@telerun/shared/time";
import { and, eq, type SQL, sql } from "drizzle-orm";
import { IS_UNKNOWN } from "./figures/totals.ts";
import type { Filter, Page, Row, Run } from "./shapes.ts";

type Stored = typeof history.$inferSelect;

/** How much one request's text search reads. */
const SEARCH = { rows: 5000, characters: 8_000_000, chunk: 100 };

export function toRow({ known, ...stored }: Stored): Row {
  const time = parseTstamp(stored.tstamp);
  return {
    ...stored,
    status: statusWord(stored.status),
    tstamp: Number.isNaN(time) ? stored.tstamp : new Date(time).toISOString(),
  };
}

export function findRun(db: Db, id: number): Run | undefined {
  const found = db.select().from(history).leftJoin(outputs, eq(outputs.id, history.id)).where(eq(history.id, id)).get();
  return found && { ...toRow(found.history), output: found.outputs?.output ?? null };
}

/** The condition for a filter's rows, and the index that yields them newest first without a sort. */
export interface Selection {
  from: SQL;
  where: SQL | undefined;
  q: string | undefined;
}

export function select(db: Db, { status, command, userid, since, until, q }: Filter): Selection {
  // A row from the sqlite3 shell has no milliseconds, and must not sort before the second that it is in.
  const text = (ms: number): string => toTstamp(Math.min(ms, Date.UTC(9999, 0))).replace(/\.000$/, "");
  const period = and(
    since === undefined ? undefined : sql`tstamp >= ${text(since)}`,
    until === undefined ? undefined : sql`tstamp < ${text(until)}`,
  );
  const ids =
    period &&
    db.get<{ low: number; high: number }>(
      sql`SELECT min(+id) AS low, max(+id) AS high FROM ${history} INDEXED BY history_tstamp WHERE ${period}`,
    );
  const where = and(
    status && eq(history.status, statusCode(status)),
    command === UNKNOWN
      ? IS_UNKNOWN
      : command === undefined
        ? undefined
        : eq(history.command, command.replace(/^\/?/, "/").toLowerCase()),
    userid === undefined ? undefined : eq(history.userid, userid),
    ids && sql`${period} AND id BETWEEN ${ids.low} AND ${ids.high}`,
  );
  const byCommand = command === UNKNOWN ? "unknown" : command && (status ? "command_status" : "command");
  const index = byCommand || (userid === undefined ? status && "status" : "userid");
  return {
    from: sql`${history} ${sql.raw(index ? `INDEXED BY history_${index}` : "NOT INDEXED")}`,
    where,
    q: q?.toLowerCase(),
  };
}

function newest<T>(db: Db, columns: SQL, { from, where }: Selection, before: number | undefined, limit: number): T[] {
  return db.all(
    sql`SELECT ${columns} FROM ${from} WHERE ${and(sql`id < ${before ?? Number.MAX_SAFE_INTEGER}`, where)} ORDER BY id DESC LIMIT ${limit}`,
  );
}

/** The cursor is a row's id, so rows that arrive meanwhile shift nothing. */
export function page(db: Db, selection: Selection, before: number | undefined, limit: number): Page {
  if (selection.q) return search(db, selection, before, limit);
  const found = newest<Stored>(db, sql`*`, selection, before, limit + 1);
  const items = found.slice(0, limit).map(toRow);
  return { items, next: found.length > limit ? (items.at(-1)?.id ?? null) : null, stopped_early: false };
}

/** In JavaScript, because SQLite ignores letter case for ASCII alone. */
function search(db: Db, selection: Selection, before: number | undefined, limit: number): Page {
  const items: Row[] = [];
  const columns = sql`*, (SELECT output FROM ${outputs} WHERE outputs.id = history.id) AS output`;
  let [next, rows, characters] = [before, 0, 0];
  while (rows < SEARCH.rows && characters < SEARCH.characters) {
    const chunk = newest<Stored & { output: string | null }>(db, columns, selection, next, SEARCH.chunk);
    for (const { output, ...stored } of chunk) {
      const text = `${stored.command} ${stored.args ?? ""}\n${stored.username ?? ""}\n${output ?? ""}`;
      if (text.toLowerCase().includes(selection.q ?? "")) {
        if (items.length === limit) return { items, next: next ?? null, stopped_early: false };
        items.push(toRow(stored));
      }
      [next, rows, characters] = [stored.id, rows + 1, characters + text.length];
    }
    if (chunk.length < SEARCH.chunk) return { items, next: null, stopped_early: false };
  }
  return { items, next: next ?? null, stopped_early: items.length < limit };
}
