import { setImmediate as nextTurn } from "node:timers/promises";
import { filterQuery } from "../queries.ts";
import { defineRoute } from "../route.ts";
import { page, type Selection, select } from "../rows.ts";
import { type Row, row } from "../shapes.ts";
import type { Source } from "../source.ts";

/** Programs read these by their place, so they stay as they are. */
const COLUMNS = Object.keys(row.entries).filter((name) => name !== "waiting_for") as (keyof Row)[];

function cell(value: string | number | null): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet takes these for a formula, quoted or not, and where it splits on ";" or tabs, after one too.
  const inert = value.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g, "$1'").replace(/^[\t\r]/, "'$&");
  return `"${inert.replaceAll('"', '""')}"`;
}

/** Each piece is a short read of its own, made when the client wants it, so a slow one holds nothing open. */
async function* pieces(source: Source, selection: Selection): AsyncGenerator<Buffer> {
  yield Buffer.from(`${COLUMNS.join(",")}\r\n`);
  for (let before: number | null | undefined; before !== null; await nextTurn()) {
    const { items, next } = page(source.db, selection, before, 500);
    yield Buffer.from(items.map((item) => `${COLUMNS.map((column) => cell(item[column])).join(",")}\r\n`).join(""));
    before = next;
  }
}

export const csv = defineRoute({
  path: "/api/v1/history.csv",
  summary: "All attempts that match, newest first",
  query: filterQuery,
  answer: "text/csv",
  handle: (c, source, filter) =>
    c.body(ReadableStream.from(pieces(source, select(source.db, filter))), 200, {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": 'attachment; filename="telerun-history.csv"',
    }),
});
