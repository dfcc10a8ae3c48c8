INSERT INTO statuses (id, name) VALUES (0, 'run'), (1, 'failed'), (2, 'invalid'), (3, 'skipped'), (4, 'running');

-- A trigger, not a foreign key, since the sqlite3 shell leaves foreign keys off.
CREATE TRIGGER history_forget AFTER DELETE ON history BEGIN
  DELETE FROM outputs WHERE id = old.id;
  DELETE FROM retries WHERE run = old.id;
END;
