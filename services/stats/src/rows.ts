import type { Db } from "@telerun/shared/database";
import { statusCode, statusWord } from "@telerun/shared/outcome";
import { history, outputs } from "@telerun/shared/schema";
import { clockSetbacks, UNKNOWN } from "@telerun/shared/summaries";
import { parseTstamp, toTstamp } from "@telerun/shared/time";
import { and, desc, eq, gte, lt, type SQL, sql } from "drizzle-orm";
import { IS_UNKNOWN } from "./figures/totals.ts";
import type { Filter } from "./queries.ts";
import type { Page, Recent, Row, Run } from "./shapes.ts";

type Stored = Omit<Row, "status"> & { status: number };
type Ids = { low: number | null; high: number | null };

/** How much one request's text search reads. */
const SEARCH = { rows: 5000, characters: 8_000_000, chunk: 100 };
/** How many rows are tried for each that a page needs. */
const NEAR = 40;
/** How many results a strip shows. */
export const STRIP = 30;

const COLUMNS =
  sql.raw(`id, historyid, command, username, userid, status, tstamp, reason, args, chatid, source, exit_code,
  duration_ms, approved_by, CASE status WHEN ${statusCode("running")} THEN
    (SELECT waiting_for FROM unfinished WHERE unfinished.id = history.id) END AS waiting_for`);
const WITH_OUTPUT = sql`${COLUMNS}, (SELECT output FROM ${outputs} WHERE outputs.id = history.id) AS output`;

/** A stored time in ISO 8601, or as it is if it is none. */
export function toIso(tstamp: string): string {
  const time = parseTstamp(tstamp);
  return Number.isNaN(time) ? tstamp : new Date(time).toISOString();
}

function toRow(stored: Stored): Row {
  return { ...stored, status: statusWord(stored.status), tstamp: toIso(stored.tstamp) };
}

export function findRun(db: Db, id: number): Run | undefined {
  const found = db.get<(Stored & Pick<Run, "output">) | undefined>(
    sql`SELECT ${WITH_OUTPUT} FROM ${history} WHERE id = ${id}`,
  );
  return found && { ...toRow(found), output: found.output };
}

/** Oldest first. */
export function findRows(db: Db, where: SQL | undefined, limit: number): Row[] {
  const found = db.all<Stored>(sql`SELECT ${COLUMNS} FROM ${history} WHERE ${where} LIMIT ${limit}`);
  return found.map(toRow).sort((a, b) => a.id - b.id);
}

/** Gives a function for the latest results, newest first, that meet a condition with the placeholder `key`. */
export function recentResults(db: Db, where: SQL): (key: string) => Recent {
  const latest = db
    .select({ id: history.id, status: history.status })
    .from(history)
    .where(where)
    .orderBy(desc(history.id))
    .limit(STRIP)
    .prepare();
  return (key) =>
    (latest.values({ key }) as [number, number][]).map(([id, status]) => ({ id, status: statusWord(status) }));
}

/** The condition for a filter's rows, and the index that yields them newest first without a sort. */
export interface Selection {
  from: SQL;
  where: SQL | undefined;
  period: SQL | undefined;
  /** The ids that the period spans. If a clock was set back in it, they are found once a page needs them. */
  ids?: Ids;
  q: string | undefined;
}

function hasIndex(db: Db, name: string): boolean {
  return db.get(sql`SELECT 1 FROM sqlite_schema WHERE name = ${name}`) !== undefined;
}

export function select(db: Db, { status, command, userid, client, since, until, q }: Filter): Selection {
  // A row from the sqlite3 shell has no milliseconds, and must not sort before the second that it is in.
  const text = (ms: number): string => toTstamp(Math.min(ms, Date.UTC(9999, 0))).replace(/\.000$/, "");
  const period = and(
    since === undefined ? undefined : sql`tstamp >= ${text(since)}`,
    until === undefined ? undefined : sql`tstamp < ${text(until)}`,
  );
  const isSetBack = and(
    since === undefined ? undefined : gte(clockSetbacks.later, text(since)),
    until === undefined ? undefined : lt(clockSetbacks.earlier, text(until)),
  );
  const where = and(
    status && eq(history.status, statusCode(status)),
    command === UNKNOWN
      ? IS_UNKNOWN
      : command === undefined
        ? undefined
        : eq(history.command, command.replace(/^\/?/, "/").toLowerCase()),
    userid === undefined ? undefined : eq(history.userid, userid),
    client === undefined ? undefined : sql`source = 'client' AND username = ${client}`,
    period,
  );
  const byCommand = command === UNKNOWN ? "unknown" : command && (status ? "command_status" : "command");
  const bySender = client !== undefined && hasIndex(db, "history_client") ? "client" : userid !== undefined && "userid";
  const index = byCommand || bySender || (status && "status");
  return {
    from: sql`${history} ${sql.raw(index ? `INDEXED BY history_${index}` : "NOT INDEXED")}`,
    where,
    period,
    ids: period && !db.get(sql`SELECT 1 FROM ${clockSetbacks} WHERE ${isSetBack}`) ? endsOf(db, period) : undefined,
    q: q?.toLowerCase(),
  };
}

function rowsOf(period: SQL): SQL {
  return sql`FROM ${history} INDEXED BY history_tstamp WHERE ${period}`;
}

/** The ids of a period's first and last rows. */
function endsOf(db: Db, period: SQL): Ids {
  const end = (order: SQL): SQL => sql`(SELECT id ${rowsOf(period)} ORDER BY tstamp ${order}, id ${order} LIMIT 1)`;
  return db.get(sql`SELECT ${end(sql`ASC`)} AS low, ${end(sql`DESC`)} AS high`);
}

/** For rows in any order. To look for those outside of the ends takes half as long as to compare them all. */
function idsOf(db: Db, period: SQL): Ids {
  const { low, high } = endsOf(db, period);
  return db.get(sql`SELECT min(id) AS low, max(id) AS high FROM (
    SELECT id ${rowsOf(period)} AND +id NOT BETWEEN ${low} AND ${high} UNION ALL VALUES (${low}), (${high}))`);
}

function newest<T>(db: Db, columns: SQL, selection: Selection, before: number | undefined, limit: number): T[] {
  const { from, where, period } = selection;
  const top = before ?? Number.MAX_SAFE_INTEGER;
  const within = (low: SQL | number | null, high: number): T[] =>
    db.all(
      sql`SELECT ${columns} FROM ${from} WHERE ${and(sql`id BETWEEN ${low} AND ${high}`, where)} ORDER BY id DESC LIMIT ${limit}`,
    );
  if (!period) return within(Number.MIN_SAFE_INTEGER, top - 1);
  // To find these ids is to read the period's whole index. Most often the page is near, and that is not needed.
  if (!selection.ids) {
    const near = within(sql`(SELECT max(id) FROM ${history} WHERE id < ${top}) - ${NEAR * limit}`, top - 1);
    if (near.length === limit) return near;
  }
  selection.ids ??= idsOf(db, period);
  return within(selection.ids.low, Math.min(selection.ids.high ?? 0, top - 1));
}

/** The cursor is a row's id, so rows that arrive meanwhile shift nothing. */
export function page(db: Db, selection: Selection, before: number | undefined, limit: number): Page {
  if (selection.q) return search(db, selection, before, limit);
  const found = newest<Stored>(db, COLUMNS, selection, before, limit + 1);
  const items = found.slice(0, limit).map(toRow);
  return { items, next: found.length > limit ? (items.at(-1)?.id ?? null) : null, stopped_early: false };
}

/** In JavaScript, because SQLite ignores letter case for ASCII alone. */
function search(db: Db, selection: Selection, before: number | undefined, limit: number): Page {
  const items: Row[] = [];
  let [next, rows, characters] = [before, 0, 0];
  while (rows < SEARCH.rows && characters < SEARCH.characters) {
    const chunk = newest<Stored & { output: string | null }>(db, WITH_OUTPUT, selection, next, SEARCH.chunk);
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
