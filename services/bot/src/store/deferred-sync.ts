import { closeSync, fdatasyncSync, openSync } from "node:fs";
import { open } from "node:fs/promises";

/** Long enough for an outcome and its sent reply to share a sync, and leaves a slow card most of a second. */
const DELAY_MS = 300;

/**
 * Gives a function to call after each unsynced commit, which has the write-ahead log synced soon, off the main thread.
 * That is all that `synchronous = FULL` adds to a commit. SQLite holds no lock on the log, so closing it drops none.
 *
 * A failure is not reported here: a clean stop removes the log, and a failing disk fails the next synced commit.
 */
export function deferredSync(walPath: string): () => void {
  let isDue = false;

  async function sync(): Promise<void> {
    isDue = false;
    process.off("exit", syncAtExit);
    await using wal = await open(walPath, "r+");
    await wal.datasync();
  }

  /** Closing the database syncs nothing while stats has it open too. */
  function syncAtExit(): void {
    try {
      const wal = openSync(walPath, "r+");
      fdatasyncSync(wal);
      closeSync(wal);
    } catch {
      // See above.
    }
  }

  return () => {
    if (isDue) return;
    isDue = true;
    process.on("exit", syncAtExit);
    setTimeout(() => sync().catch(() => {}), DELAY_MS).unref();
  };
}
