import type { IncomingHttpHeaders } from "node:http";
import type { Readable } from "node:stream";
import type { ReasonOf } from "@telerun/shared/outcome";
import type { Config } from "../model/config.ts";
import type { Origin } from "../model/event.ts";
import type { Values } from "../model/values.ts";
import type { Output } from "../values/output.ts";
import type { ProcessId } from "./process-table.ts";

/** What an action is given. When `signal` aborts, the action ends what it started, and then returns. */
export interface ActionInput {
  config: Config;
  origin: Origin;
  values: Values;
  /** An attachment, for standard input. */
  input?: Input;
  output: Output;
  signal: AbortSignal;
  /** Told of the command's first process, on each machine. */
  onStart?(process: ProcessId): void;
}

export interface Input {
  size: number;
  open(): Readable;
}

export interface Failure {
  reason: ReasonOf<"failed">;
  /** For the chat, after "Failed: ". */
  detail: string;
}

export interface Ending {
  failure?: Failure;
  /** For a request, its HTTP status. */
  exitCode?: number;
  /** What a timeout or a cancel could not end. */
  survivors?: ProcessId[];
  /** The hosts that did not say whether it has ended. */
  silentHosts?: string[];
  answer?: { status: number; headers: IncomingHttpHeaders; url: string };
}

export function failed(reason: Failure["reason"], detail: string): Ending {
  return { failure: { reason, detail } };
}
