import type { Db } from "@telerun/shared/database";
import { STATUSES, statusWord } from "@telerun/shared/outcome";
import { history, outputs } from "@telerun/shared/schema";
import { formatDuration, parseTstamp, toTstamp } from "@telerun/shared/time";
import { and, count, desc, eq, gte, type SQL, sql } from "drizzle-orm";
import { isOwner } from "../../access/access.ts";
import type { NewAttempt } from "../../model/attempt.ts";
import type { Config } from "../../model/config.ts";
import type { Origin } from "../../model/event.ts";
import type { Content, Text } from "../../model/message.ts";
import { lastLines } from "../../replies/transcript.ts";
import { clip } from "../../values/text.ts";

const DAY = 86_400_000;

/** One's own rows, or all for the owner. A group sees only what was sent in it. */
function visibleTo(config: Config, origin: Origin): SQL | undefined {
  return and(
    isOwner(config, origin) ? undefined : eq(history.userid, origin.user.id),
    origin.chat.isPrivate ? undefined : eq(history.chatid, origin.chat.id),
  );
}

function describe(row: typeof history.$inferSelect, { user }: Origin): Text {
  const age = Date.now() - parseTstamp(row.tstamp);
  const facts = [
    statusWord(row.status) + (row.reason ? ` (${row.reason})` : ""),
    age >= 1000 ? `${formatDuration(age).split(" ").slice(0, 2).join(" ")} ago` : "just now",
    ...(row.userid === user.id || row.userid === null ? [] : [`by ${row.username ?? row.userid}`]),
  ];
  return [`#${row.id} `, { code: clip(`${row.command} ${row.args ?? ""}`.trim(), 60) }, `\n${facts.join(", ")}`];
}

export function showHistory(db: Db, config: Config, { origin, args }: NewAttempt): Content {
  if (args === "") {
    const rows = db.select().from(history).where(visibleTo(config, origin)).orderBy(desc(history.id)).limit(10).all();
    if (rows.length === 0) return { text: ["There is no history yet."] };
    return {
      text: [
        ...rows.flatMap((row) => [...describe(row, origin), "\n"]),
        "\nFor a run's output, send ",
        { code: `/history ${rows[0]?.id}` },
      ],
    };
  }
  const id = /^#?\d+$/.test(args) ? Number(args.replace("#", "")) : 0;
  const row = db
    .select()
    .from(history)
    .where(and(eq(history.id, id), visibleTo(config, origin)))
    .get();
  if (!row) return { text: ["You have no run of that number. Send /history for the list."] };
  const output = db.select().from(outputs).where(eq(outputs.id, id)).get()?.output;
  return { text: [...describe(row, origin), ...(output ? ["\n", { pre: lastLines(output, 100, 3500) }] : [])] };
}

export function showStats(db: Db, config: Config, { origin }: NewAttempt): Content {
  const period = (title: string, ms: number): Text => {
    const isRecent = and(gte(history.tstamp, toTstamp(Date.now() - ms)), visibleTo(config, origin));
    // The plus keeps SQLite off the index on status, which would take it through the whole table.
    const rows = db
      .select({ status: history.status, n: count() })
      .from(history)
      .where(isRecent)
      .groupBy(sql`+status`)
      .all();
    const [run = 0, failed = 0] = STATUSES.map((_, code) => rows.find(({ status }) => status === code)?.n ?? 0);
    const rate = run + failed > 0 ? `\n${Math.floor((100 * run) / (run + failed))}% succeeded` : "";
    return [
      { bold: title },
      `\n${rows.map(({ status, n }) => `${n} ${statusWord(status)}`).join(", ") || "nothing"}${rate}`,
    ];
  };
  return { text: [...period("Last 24 hours", DAY), "\n\n", ...period("Last 7 days", 7 * DAY)] };
}
