import { openWriter } from "../packages/shared/src/database.ts";

/** Fills a data folder with a year of history: 20 commands, 5 users, and durations that spread about tenfold. */
export function fillHistory(dataDir: string, rows: number): void {
  const sqlite = openWriter(dataDir).$client;
  sqlite.pragma("cache_size = -500000");
  sqlite.exec(`
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${rows}),
      dice AS (SELECT i, i * 48271 % 65537 % 20 AS command, i * 16807 % 65521 % 100 AS luck, i * 69621 % 65519 % 100 AS pace FROM n)
    INSERT INTO history (historyid, command, username, userid, status, tstamp, reason, args, chatid, source, exit_code, duration_ms)
    SELECT i, '/command' || command, 'user' || (i % 5), 100 + i % 5,
      CASE WHEN luck < 90 THEN 0 WHEN luck < 96 THEN 1 WHEN luck < 99 THEN 2 ELSE 3 END,
      strftime('%Y-%m-%d %H:%M:%f', 'now', -((${rows} - i) * 31536000.0 / ${rows}) || ' seconds'),
      CASE WHEN luck < 90 THEN NULL WHEN luck < 96 THEN 'exit' WHEN luck < 99 THEN 'mismatch' ELSE 'offline' END,
      'argument ' || i, 100 + i % 5, 'message', luck >= 90,
      CASE WHEN luck < 96 THEN (1 + command * command) * (10 + pace * pace / 100) END
    FROM dice;
    INSERT INTO outputs SELECT id, 'output of run ' || id FROM history WHERE id > ${rows - 10_000}`);
  sqlite.close();
}
