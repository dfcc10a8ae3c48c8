INSERT INTO statuses (id, name) VALUES (0, 'run'), (1, 'failed'), (2, 'invalid'), (3, 'skipped'), (4, 'running');

-- A trigger, not a foreign key, since the sqlite3 shell leaves foreign keys off.
CREATE TRIGGER history_forget AFTER DELETE ON history BEGIN
  DELETE FROM outputs WHERE id = old.id;
  DELETE FROM retries WHERE run = old.id;
END;

-- The figures of the stats service. Triggers keep them true in the same transaction as the row, whoever writes it.
-- This SQL stays within what SQLite 3.31 knows, so that an older sqlite3 shell can still write to the history.

-- A duration belongs to the lowest bound, in ms, that is not below it. Bounds are about 26% apart.
CREATE TABLE duration_bounds (ms INTEGER PRIMARY KEY);
INSERT INTO duration_bounds
  SELECT DISTINCT step.column1 * decade.column1 / 100
  FROM (VALUES (100), (125), (160), (200), (250), (320), (400), (500), (630), (800)) AS step,
       (VALUES (1), (10), (100), (1000), (10000), (100000), (1000000), (10000000)) AS decade
  UNION SELECT 9007199254740991;

CREATE TABLE summaries (
  span INTEGER NOT NULL,
  bucket INTEGER NOT NULL,
  kind TEXT NOT NULL,
  key TEXT NOT NULL,
  run INTEGER NOT NULL,
  failed INTEGER NOT NULL,
  invalid INTEGER NOT NULL,
  skipped INTEGER NOT NULL,
  running INTEGER NOT NULL,
  durations TEXT NOT NULL,
  PRIMARY KEY (span, bucket, kind, key)
) WITHOUT ROWID;

-- The summaries that each row counts in.
CREATE TABLE summary_levels (span INTEGER NOT NULL, kind TEXT NOT NULL);
INSERT INTO summary_levels VALUES
  (-1, 'command'),
  (0, 'all'), (0, 'command'), (0, 'user'),
  (3600, 'all'), (3600, 'command'), (3600, 'user'),
  (86400, 'all'), (86400, 'command'), (86400, 'user'),
  (1209600, 'all');

-- SQLite has no procedures, so an insert into this view stands for a call: add a row (sign 1) or take it away (-1).
CREATE VIEW tally (sign, is_new_result, seconds, command, userid, status, ms, bound) AS SELECT 0, 0, 0, 0, 0, 0, 0, 0 WHERE 0;

CREATE TRIGGER tally_row INSTEAD OF INSERT ON tally BEGIN
  INSERT INTO summaries
    SELECT span, CASE WHEN span > 0 THEN new.seconds - new.seconds % span ELSE 0 END, kind,
      CASE kind WHEN 'command' THEN new.command WHEN 'user' THEN coalesce(new.userid, '') ELSE '' END,
      new.sign * (new.status = 0), new.sign * (new.status = 1), new.sign * (new.status = 2),
      new.sign * (new.status = 3), new.sign * (new.status = 4),
      CASE WHEN new.bound IS NULL THEN '{}' ELSE '{"ms' || new.bound || '":[' || new.sign || ',' || (new.sign * new.ms) || ']}' END
    FROM summary_levels
    WHERE CASE WHEN span < 0 THEN new.is_new_result WHEN span > 0 THEN new.seconds >= 0 ELSE 1 END
    ON CONFLICT (span, bucket, kind, key) DO UPDATE SET
      run = run + excluded.run, failed = failed + excluded.failed, invalid = invalid + excluded.invalid,
      skipped = skipped + excluded.skipped, running = running + excluded.running,
      durations = CASE WHEN new.bound IS NULL THEN durations ELSE json_set(durations, '$.ms' || new.bound, json_array(
        coalesce(json_extract(durations, '$.ms' || new.bound || '[0]'), 0) + new.sign,
        coalesce(json_extract(durations, '$.ms' || new.bound || '[1]'), 0) + new.sign * new.ms)) END;
END;

CREATE TRIGGER history_inserted AFTER INSERT ON history BEGIN
  INSERT INTO tally VALUES (1, new.status != 4, CAST(strftime('%s', new.tstamp) AS INTEGER),
    CASE WHEN new.known = 0 OR new.reason = 'unknown' THEN 'unknown' ELSE new.command END, new.userid, new.status,
    CAST(new.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= new.duration_ms));
END;

CREATE TRIGGER history_updated AFTER UPDATE OF command, userid, status, tstamp, reason, duration_ms, known ON history BEGIN
  INSERT INTO tally VALUES (1, old.status = 4 AND new.status != 4, CAST(strftime('%s', new.tstamp) AS INTEGER),
    CASE WHEN new.known = 0 OR new.reason = 'unknown' THEN 'unknown' ELSE new.command END, new.userid, new.status,
    CAST(new.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= new.duration_ms));
  INSERT INTO tally VALUES (-1, 0, CAST(strftime('%s', old.tstamp) AS INTEGER),
    CASE WHEN old.known = 0 OR old.reason = 'unknown' THEN 'unknown' ELSE old.command END, old.userid, old.status,
    CAST(old.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= old.duration_ms));
END;

CREATE TRIGGER history_deleted AFTER DELETE ON history BEGIN
  INSERT INTO tally VALUES (-1, 0, CAST(strftime('%s', old.tstamp) AS INTEGER),
    CASE WHEN old.known = 0 OR old.reason = 'unknown' THEN 'unknown' ELSE old.command END, old.userid, old.status,
    CAST(old.duration_ms AS INTEGER), (SELECT min(ms) FROM duration_bounds WHERE ms >= old.duration_ms));
END;

CREATE TRIGGER summary_emptied AFTER UPDATE ON summaries
WHEN new.run + new.failed + new.invalid + new.skipped + new.running = 0 BEGIN
  DELETE FROM summaries WHERE span = new.span AND bucket = new.bucket AND kind = new.kind AND key = new.key;
END;

-- Ranges compare times as text, so one that was inserted in another form, such as ISO 8601, is rewritten.
CREATE TRIGGER history_time AFTER INSERT ON history
WHEN new.tstamp GLOB '????-??-??*' AND (length(new.tstamp) NOT IN (19, 23) OR new.tstamp GLOB '*[TZ+]*') BEGIN
  UPDATE history SET tstamp = coalesce(strftime('%Y-%m-%d %H:%M:%f', tstamp), tstamp) WHERE id = new.id;
END;
