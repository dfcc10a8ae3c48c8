import { openWriter } from "../packages/shared/src/database.ts";

const BATCH = 50_000;

/**
 * Fills a data folder with a year of history: 20 commands, 5 users, and durations that spread about tenfold. Three of
 * the commands run on a schedule, and there is an alert for every hundred rows.
 */
export function fillHistory(dataDir: string, rows: number): void {
  const sqlite = openWriter(dataDir).$client;
  sqlite.pragma("cache_size = -500000");
  // As the bot's pruning would have left it.
  sqlite.exec("UPDATE summary_marks SET horizon = unixepoch('now', 'start of day', '-32 days')");
  // The summaries come out the same from fewer and larger folds, and sooner.
  const trigger = sqlite.prepare("SELECT sql FROM sqlite_schema WHERE name = 'changes_due'").pluck().get() as string;
  sqlite.exec("DROP TRIGGER changes_due");
  for (let done = 0; done < rows; done += BATCH) {
    sqlite.exec(`BEGIN;
    WITH RECURSIVE n(i) AS (SELECT ${done + 1} UNION ALL SELECT i + 1 FROM n WHERE i < ${Math.min(done + BATCH, rows)}),
      dice AS (SELECT i, i * 48271 % 65537 % 20 AS command, i * 16807 % 65521 % 100 AS luck, i * 69621 % 65519 % 100 AS pace FROM n)
    INSERT INTO history (historyid, command, username, userid, status, tstamp, reason, args, chatid, source, exit_code, duration_ms, schedule)
    SELECT i, '/command' || command, 'user' || (i % 5), 100 + i % 5,
      CASE WHEN luck < 90 THEN 0 WHEN luck < 96 THEN 1 WHEN luck < 99 THEN 2 ELSE 3 END,
      strftime('%Y-%m-%d %H:%M:%f', 'now', -((${rows} - i) * 31536000.0 / ${rows}) || ' seconds'),
      CASE WHEN luck < 90 THEN NULL WHEN luck < 96 THEN 'exit' WHEN luck < 99 THEN 'mismatch' ELSE 'offline' END,
      'argument ' || i, 100 + i % 5, CASE WHEN command < 3 THEN 'schedule' ELSE 'message' END, luck >= 90,
      CASE WHEN luck < 96 THEN (1 + command * command) * (10 + pace * pace / 100) END,
      CASE WHEN command < 3 THEN 'schedule' || command END
    FROM dice;
    UPDATE summary_marks SET folded = (SELECT max(id) FROM summary_changes);
    COMMIT`);
  }
  sqlite.exec(`${trigger};
    INSERT INTO outputs SELECT id, 'output of run ' || id FROM history WHERE id > ${rows - 10_000};
    INSERT INTO schedules SELECT 'schedule' || value, value, '/command' || value, '@hourly', NULL, 0 FROM json_each('[0, 1, 2]');
    INSERT INTO alerts (tstamp, name, message) SELECT tstamp, 'name' || (id % 3), args FROM history WHERE id % 100 = 0;
    INSERT INTO heartbeats SELECT name, 86400000, max(tstamp), 0 FROM alerts GROUP BY name`);
  sqlite.close();
}
