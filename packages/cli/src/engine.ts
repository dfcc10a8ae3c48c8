import { setFlagsFromString } from "node:v8";

/** The services mostly wait, so optimising compilers and a growing young heap cost them memory and gain nothing. */
export function lightenEngine(): void {
  // These first: once a flag has changed, Node has to compile its own modules from source.
  for (const name of ["http", "child_process", "fs/promises", "os", "readline", "worker_threads"])
    process.getBuiltinModule(name);
  setFlagsFromString(
    "--no-opt --no-maglev --no-sparkplug --no-wasm-tier-up --no-wasm-dynamic-tiering --semi-space-growth-factor=1",
  );
}
