// Commands that start together share one login. Dropbear drops each connection past five that are logging in at once.
import { existsSync } from "node:fs";
import type { Host } from "../../model/exec.ts";
import { pause } from "../../values/pause.ts";
import { controlPath } from "./options.ts";

const POLL_MS = 20;

const loggingIn = new Set<string>();

/**
 * Waits while another command is logging in to the host, or until `signal`. With none, the caller is that command until
 * `connected`, which must resolve whether or not it got in.
 */
export async function waitForLogin(host: Host, connected: Promise<void>, signal: AbortSignal): Promise<void> {
  const path = controlPath(host);
  if (loggingIn.has(path)) {
    while (loggingIn.has(path) && !existsSync(path) && !signal.aborted) await pause(POLL_MS, signal);
  } else if (!existsSync(path)) {
    loggingIn.add(path);
    void connected.then(() => loggingIn.delete(path));
  }
}
