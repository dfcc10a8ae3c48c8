CREATE TABLE `alerts` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`tstamp` text NOT NULL,
	`name` text,
	`title` text,
	`message` text NOT NULL,
	`priority` integer DEFAULT 3 NOT NULL,
	`status` text,
	`fingerprint` text,
	`file` text,
	`held` text
);
--> statement-breakpoint
CREATE INDEX `alerts_name` ON `alerts` (`name`);--> statement-breakpoint
CREATE INDEX `alerts_tstamp` ON `alerts` (`tstamp`);--> statement-breakpoint
CREATE TABLE `buttons` (
	`id` text PRIMARY KEY NOT NULL,
	`command` text NOT NULL,
	`at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `client_runs` (
	`id` integer PRIMARY KEY NOT NULL,
	`client` text NOT NULL,
	`key` text,
	`digest` text,
	`image` blob,
	`at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `client_runs_key` ON `client_runs` (`client`,`key`);--> statement-breakpoint
CREATE TABLE `heartbeats` (
	`name` text PRIMARY KEY NOT NULL,
	`expect_ms` integer NOT NULL,
	`last_heard` text,
	`overdue` integer DEFAULT false NOT NULL
);
--> statement-breakpoint
CREATE TABLE `schedules` (
	`key` text PRIMARY KEY NOT NULL,
	`position` integer NOT NULL,
	`run` text NOT NULL,
	`cron` text NOT NULL,
	`next` text,
	`paused` integer DEFAULT false NOT NULL
);
--> statement-breakpoint
ALTER TABLE `history` ADD `schedule` text;--> statement-breakpoint
CREATE INDEX `history_schedule` ON `history` (`schedule`) WHERE schedule IS NOT NULL;--> statement-breakpoint
CREATE INDEX `history_client` ON `history` (`username`) WHERE source = 'client';--> statement-breakpoint
ALTER TABLE `unfinished` ADD `waiting_for` text;--> statement-breakpoint
ALTER TABLE `unfinished` ADD `dialog` text;

-- The rest is written by hand, and stays within what SQLite 3.31 knows, so that an older sqlite3 shell can still write
-- to the history. It rewrites no row of the history or the summaries, so it needs next to no room on the disk.

DROP TRIGGER history_inserted;
DROP TRIGGER history_updated;
DROP TRIGGER history_deleted;
DROP VIEW tally;

-- A row counts in a dozen summaries, on as many pages. So a change to the history is only noted here, on one page, and
-- 64 notes at a time are folded into the summaries. Readers add those that are not folded yet.
CREATE TABLE summary_changes (
  id INTEGER PRIMARY KEY,
  sign INTEGER NOT NULL,
  is_new_result INTEGER NOT NULL,
  seconds INTEGER,
  command TEXT NOT NULL,
  user TEXT NOT NULL,
  status INTEGER NOT NULL,
  ms INTEGER,
  bound INTEGER
);

-- One row. The summaries hold the changes up to the id `folded`. Bounded levels hold nothing before `horizon`.
CREATE TABLE summary_marks (folded INTEGER NOT NULL, horizon INTEGER NOT NULL);
INSERT INTO summary_marks VALUES (0, 0);

ALTER TABLE summary_levels ADD is_bounded INTEGER NOT NULL DEFAULT 0;
UPDATE summary_levels SET is_bounded = 1 WHERE span = 3600 OR (span = 86400 AND kind != 'all');
INSERT INTO summary_levels VALUES (-1, 'user', 0);

CREATE TRIGGER history_inserted AFTER INSERT ON history BEGIN
  INSERT INTO summary_changes VALUES (NULL, 1, new.status != 4, CAST(strftime('%s', new.tstamp) AS INTEGER),
    CASE WHEN new.known = 0 OR new.reason = 'unknown' THEN 'unknown' ELSE new.command END,
    coalesce(new.userid, CASE new.source WHEN 'client' THEN 'client:' || new.username END, ''), new.status,
    CAST(new.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= new.duration_ms));
END;

CREATE TRIGGER history_updated
AFTER UPDATE OF command, username, userid, status, tstamp, reason, source, duration_ms, known ON history BEGIN
  INSERT INTO summary_changes VALUES (NULL, 1, old.status = 4 AND new.status != 4, CAST(strftime('%s', new.tstamp) AS INTEGER),
    CASE WHEN new.known = 0 OR new.reason = 'unknown' THEN 'unknown' ELSE new.command END,
    coalesce(new.userid, CASE new.source WHEN 'client' THEN 'client:' || new.username END, ''), new.status,
    CAST(new.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= new.duration_ms));
  INSERT INTO summary_changes VALUES (NULL, -1, 0, CAST(strftime('%s', old.tstamp) AS INTEGER),
    CASE WHEN old.known = 0 OR old.reason = 'unknown' THEN 'unknown' ELSE old.command END,
    coalesce(old.userid, CASE old.source WHEN 'client' THEN 'client:' || old.username END, ''), old.status,
    CAST(old.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= old.duration_ms));
END;

CREATE TRIGGER history_deleted AFTER DELETE ON history BEGIN
  INSERT INTO summary_changes VALUES (NULL, -1, 0, CAST(strftime('%s', old.tstamp) AS INTEGER),
    CASE WHEN old.known = 0 OR old.reason = 'unknown' THEN 'unknown' ELSE old.command END,
    coalesce(old.userid, CASE old.source WHEN 'client' THEN 'client:' || old.username END, ''), old.status,
    CAST(old.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= old.duration_ms));
END;

CREATE TRIGGER changes_due AFTER INSERT ON summary_changes WHEN new.id % 64 = 0 BEGIN
  UPDATE summary_marks SET folded = new.id;
END;

-- Moving the mark folds. A command's start and end cancel out here, and of users only clients have a counter.
CREATE TRIGGER changes_folded AFTER UPDATE OF folded ON summary_marks BEGIN
  INSERT INTO summaries
    SELECT span, bucket, kind, key, run, failed, invalid, skipped, running,
      CASE WHEN bound IS NULL THEN '{}' ELSE '{"ms' || bound || '":[' || n || ',' || total || ']}' END
    FROM (
      SELECT span, CASE WHEN span > 0 THEN seconds - seconds % span ELSE 0 END AS bucket, kind,
        CASE kind WHEN 'command' THEN command WHEN 'user' THEN user ELSE '' END AS key, bound,
        sum(sign * (status = 0)) AS run, sum(sign * (status = 1)) AS failed, sum(sign * (status = 2)) AS invalid,
        sum(sign * (status = 3)) AS skipped, sum(sign * (status = 4)) AS running, sum(sign) AS n, sum(sign * ms) AS total
      FROM summary_changes CROSS JOIN summary_levels
      WHERE id > old.folded AND id <= new.folded AND CASE
        WHEN span < 0 THEN is_new_result AND (kind = 'command' OR user GLOB 'client:*')
        WHEN span > 0 THEN seconds >= is_bounded * new.horizon
        ELSE 1 END
      GROUP BY 1, 2, 3, 4, 5)
    WHERE run OR failed OR invalid OR skipped OR running OR total
    ON CONFLICT (span, bucket, kind, key) DO UPDATE SET
      run = run + excluded.run, failed = failed + excluded.failed, invalid = invalid + excluded.invalid,
      skipped = skipped + excluded.skipped, running = running + excluded.running,
      durations = coalesce((
        SELECT json_set(summaries.durations, bin, json_array(
          coalesce(json_extract(summaries.durations, bin || '[0]'), 0) + json_extract(excluded.durations, bin || '[0]'),
          coalesce(json_extract(summaries.durations, bin || '[1]'), 0) + json_extract(excluded.durations, bin || '[1]')))
        FROM (SELECT '$.' || substr(excluded.durations, 3, instr(excluded.durations, '":') - 3) AS bin)
        WHERE excluded.durations != '{}'), durations);
  -- Some stay, so that stats can bring a window up to date without adding it all up again.
  DELETE FROM summary_changes WHERE id <= new.folded - 256;
END;

-- Ids rise with time, except over these spans, where a clock was set back. So elsewhere a period's first and last rows
-- give the ids that it covers, without a look at those between.
CREATE TABLE clock_setbacks (earlier TEXT NOT NULL, later TEXT NOT NULL);
INSERT INTO clock_setbacks
  SELECT tstamp, (SELECT tstamp FROM history WHERE id < this.id ORDER BY id DESC LIMIT 1) AS previous
  FROM history AS this NOT INDEXED WHERE previous > tstamp;

CREATE TRIGGER history_placed AFTER INSERT ON history BEGIN
  INSERT INTO clock_setbacks SELECT new.tstamp, tstamp FROM history
    WHERE id = (SELECT max(id) FROM history WHERE id < new.id) AND tstamp > new.tstamp;
  INSERT INTO clock_setbacks SELECT tstamp, new.tstamp FROM history
    WHERE id = (SELECT min(id) FROM history WHERE id > new.id) AND tstamp < new.tstamp;
END;

CREATE TRIGGER history_moved AFTER UPDATE OF id, tstamp ON history BEGIN
  INSERT INTO clock_setbacks SELECT new.tstamp, tstamp FROM history
    WHERE id = (SELECT max(id) FROM history WHERE id < new.id) AND tstamp > new.tstamp;
  INSERT INTO clock_setbacks SELECT tstamp, new.tstamp FROM history
    WHERE id = (SELECT min(id) FROM history WHERE id > new.id) AND tstamp < new.tstamp;
END;
