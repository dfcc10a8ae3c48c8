import { type DestinationStream, type Logger, pino } from "pino";
import { UserError } from "./errors.ts";
import { toTstamp } from "./time.ts";

export type { Logger };

const LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"];

export interface LoggerOptions {
  service: string;
  level?: string;
  /** Applied to each finished line, because errors from grammY carry the token in their URL. */
  redact?: (line: string) => string;
  stream?: DestinationStream & { isTTY?: boolean };
}

/** JSON lines, or readable ones at a terminal. */
export function createLogger({ service, level = "info", redact, stream = process.stdout }: LoggerOptions): Logger {
  if (!LEVELS.includes(level.toLowerCase())) {
    throw new UserError(`LOG_LEVEL is "${level}". Use one of: ${LEVELS.join(", ")}.`);
  }
  return pino(
    {
      level: level.toLowerCase(),
      base: { service },
      timestamp: () => `,"time":"${toTstamp(Date.now()).replace(" ", "T")}Z"`,
      formatters: { level: (label) => ({ level: label }) },
      hooks: redact ? { streamWrite: redact } : {},
    },
    stream.isTTY ? { write: (line) => stream.write(readable(line)) } : stream,
  );
}

function readable(line: string): string {
  const { level, time, service, msg, err, ...fields } = JSON.parse(line);
  const details = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const clock = new Date(time).toTimeString().slice(0, 8);
  return `${clock} ${level.toUpperCase().padEnd(5)} ${service}: ${msg}${details.join("")}${err ? `\n${err.stack}` : ""}\n`;
}
