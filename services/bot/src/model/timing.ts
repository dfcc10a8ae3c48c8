/** The waits that are not settings. Tests shorten them. */
export const TIMING = {
  pollSeconds: 25,
  /** How late an answer from Telegram may be. */
  graceMs: 10_000,
  /** How long commands get to finish when the bot stops. */
  stopGraceMs: 5000,
  /** When a run first shows its progress, and the least time between edits in a chat. */
  progressMs: 1000,
  editMs: 1900,
  /** A job that took longer than this ends with a new message. */
  ringMs: 30_000,
  dialogMs: 300_000,
  /** How long the state of a panel's switch may take. */
  stateMs: 3000,
  /** How long an album's files wait for its caption, and a chat's messages for an upload before them. */
  albumMs: 3000,
  uploadMs: 5000,
  /** The period over which a chat's alerts are paced. */
  paceMs: 60_000,
  /** The wall clock for schedules, and how often they look at it. */
  now: (): number => Date.now(),
  clockMs: 20_000,
};
export type Timing = typeof TIMING;
