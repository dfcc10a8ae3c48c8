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