import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { inImage } from "@telerun/shared/container";
import { messageOf, UserError } from "@telerun/shared/errors";
import { lightenEngine } from "./engine.ts";
import { atTerminal, type Invocation, locate, stopRequested } from "./invocation.ts";

declare const TELERUN_VERSION: string;

/** sysexits' EX_CONFIG: a restart will not help, so service managers should not loop on it. */
const NEEDS_SETUP = 78;

interface Subcommand {
  synopsis: string;
  summary: string;
  flags: string[];
  /** How many words may follow the name. */
  words?: [min: number, max: number];
  isService?: boolean;
  /** Each is bundled on its own, so that `stats` loads none of the bot. */
  load(): Promise<{ run(invocation: Invocation): Promise<number> }>;
}

const SUBCOMMANDS: Record<string, Subcommand> = {
  up: {
    synopsis: "[--sandbox]",
    summary: "run the bot and the stats service; with no token, on a local chat",
    flags: ["sandbox", "host", "port"],
    isService: true,
    load: () => import("./commands/up.ts"),
  },
  bot: { synopsis: "", summary: "run the bot", flags: [], isService: true, load: () => import("./commands/bot.ts") },
  stats: {
    synopsis: "[--host H] [--port P]",
    summary: "run the stats service",
    flags: ["host", "port"],
    isService: true,
    load: () => import("./commands/stats.ts"),
  },
  init: {
    synopsis: "",
    summary: "write a config, asking for the token and the owner",
    flags: [],
    load: () => import("./commands/init.ts"),
  },
  check: {
    synopsis: "[--json]",
    summary: "list the config's problems",
    flags: ["json"],
    load: () => import("./commands/check.ts"),
  },
  try: {
    synopsis: '"/hello Ada Lovelace"',
    summary: "send one message as the owner, without Telegram",
    flags: [],
    words: [1, Number.POSITIVE_INFINITY],
    load: () => import("./commands/try.ts"),
  },
  send: {
    synopsis: '["text"]',
    summary: "send a message, or standard input, through the running bot",
    flags: [],
    words: [0, Number.POSITIVE_INFINITY],
    load: () => import("./commands/send.ts"),
  },
  host: {
    synopsis: "add NAME user@address",
    summary: "set up a key and a known host for [hosts.NAME]",
    flags: ["port"],
    words: [3, 3],
    load: () => import("./commands/host.ts"),
  },
  backup: {
    synopsis: "FILE",
    summary: "copy the database while the bot runs; - is standard output",
    flags: [],
    words: [1, 1],
    load: () => import("./commands/backup.ts"),
  },
};

const USAGE = [
  "Usage: telerun COMMAND [--config FILE] [--data FOLDER]\n",
  ...Object.entries(SUBCOMMANDS).map(
    ([name, { synopsis, summary }]) => `  ${`${name} ${synopsis}`.padEnd(30)}${summary}`,
  ),
].join("\n");

function parse(): Pick<Invocation, "flags" | "words"> {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const options = { config: text, data: text, host: text, port: text, sandbox: flag, json: flag, version: flag };
  // A text such as "- backup done" is no flag.
  const args = process.argv
    .slice(2)
    .flatMap((arg, _, all) => (/^-[^=]*\s/.test(arg) && !all.includes("--") ? ["--", arg] : [arg]));
  const { values, positionals } = parseArgs({
    args,
    options: { ...options, help: { ...flag, short: "h" } },
    allowPositionals: true,
  });
  return { flags: values, words: positionals };
}

function misused(message: string): number {
  console.error(`${message}\n\n${USAGE}`);
  return 2;
}

async function main(): Promise<number> {
  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse();
  } catch (error) {
    return misused(messageOf(error));
  }
  const { flags } = parsed;
  const [name = "help", ...words] = parsed.words;
  if (flags.version || flags.help || name === "help") {
    console.log(flags.version ? TELERUN_VERSION : USAGE);
    return 0;
  }
  const subcommand = Object.hasOwn(SUBCOMMANDS, name) ? SUBCOMMANDS[name] : undefined;
  if (!subcommand) return misused(`There is no command "${name}".`);
  const stray = Object.keys(flags).find((flag) => !["config", "data", ...subcommand.flags].includes(flag));
  const [min, max] = subcommand.words ?? [0, 0];
  if (stray) return misused(`${name} takes no --${stray}.`);
  if (words.length < min || words.length > max) return misused(`Expected: telerun ${name} ${subcommand.synopsis}`);
  try {
    if (subcommand.isService) lightenEngine(name !== "stats");
    const { run } = await subcommand.load();
    return await run({ flags, words, env: process.env, ...locate(flags, process.env) });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    console.error(error.message);
    if (!subcommand.isService) return 1;
    // Docker restarts on any exit code, so the wait is ours.
    if (inImage() && !atTerminal()) await Promise.race([sleep(60_000), stopRequested()]);
    return NEEDS_SETUP;
  }
}

// A command's background children hold pipes open, so the event loop may never empty by itself.
void main().then((code) => process.stdout.write("", () => process.stderr.write("", () => process.exit(code))));
