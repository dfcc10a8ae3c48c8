import { setFlagsFromString } from "node:v8";

const NEEDED_AT_START = "assert child_process fs/promises http os readline tty worker_threads";

/**
 * Trades speed that a service does not need for memory. The young heap stays small. The bot mostly waits, so it also
 * does without the optimising compilers, which would cost it about 10 MB.
 */
export function lightenEngine(isBot: boolean): void {
  // These first: once a flag has changed, Node has to compile its own modules from source.
  for (const name of NEEDED_AT_START.split(" ")) process.getBuiltinModule(name);
  setFlagsFromString("--semi-space-growth-factor=1");
  if (isBot) setFlagsFromString("--no-opt --no-maglev --no-wasm-tier-up --no-wasm-dynamic-tiering");
}
