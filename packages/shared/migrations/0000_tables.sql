CREATE TABLE `history` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`historyid` integer,
	`command` text NOT NULL,
	`username` text,
	`userid` integer,
	`status` integer NOT NULL,
	`tstamp` text DEFAULT (strftime('%Y-%m-%d %H:%M:%f', 'now')) NOT NULL,
	`reason` text,
	`args` text,
	`chatid` integer,
	`source` text,
	`exit_code` integer,
	`duration_ms` integer,
	`approved_by` integer,
	`known` integer DEFAULT 1 NOT NULL,
	CONSTRAINT "status_is_known" CHECK(status IN (0, 1, 2, 3, 4))
);
--> statement-breakpoint
CREATE INDEX `history_status` ON `history` (`status`);--> statement-breakpoint
CREATE INDEX `history_command` ON `history` (`command`);--> statement-breakpoint
CREATE INDEX `history_command_status` ON `history` (`command`,`status`);--> statement-breakpoint
CREATE INDEX `history_unknown` ON `history` (`id`) WHERE known = 0 OR reason = 'unknown';--> statement-breakpoint
CREATE INDEX `history_userid` ON `history` (`userid`);--> statement-breakpoint
CREATE INDEX `history_tstamp` ON `history` (`tstamp`);--> statement-breakpoint
CREATE TABLE `outbox` (
	`id` integer PRIMARY KEY NOT NULL,
	`chat` text NOT NULL,
	`letter` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `outbox_chat` ON `outbox` (`chat`);--> statement-breakpoint
CREATE TABLE `outputs` (
	`id` integer PRIMARY KEY NOT NULL,
	`output` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `posts` (
	`run` integer NOT NULL,
	`chat` text NOT NULL,
	`message` integer NOT NULL,
	PRIMARY KEY(`run`, `chat`)
);
--> statement-breakpoint
CREATE TABLE `refusals` (
	`id` integer PRIMARY KEY NOT NULL,
	`tstamp` text NOT NULL,
	`chat` text NOT NULL,
	`run` integer,
	`error` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `retries` (
	`run` integer PRIMARY KEY NOT NULL,
	`token` text NOT NULL,
	`user` integer NOT NULL,
	`chat` integer NOT NULL,
	`wish` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `seen` (
	`bot` integer NOT NULL,
	`update_id` integer NOT NULL,
	`mark` text NOT NULL,
	`at` integer NOT NULL,
	PRIMARY KEY(`bot`, `update_id`, `mark`)
);
--> statement-breakpoint
CREATE TABLE `state` (
	`key` text PRIMARY KEY NOT NULL,
	`value` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `statuses` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `unfinished` (
	`id` integer PRIMARY KEY NOT NULL,
	`phase` text NOT NULL,
	`attempt` text NOT NULL
);
