export interface Schedule {
  /** Changes with any of its keys, and so starts afresh. */
  key: string;
  name: string;
  args: string;
  chat: number | string | undefined;
  notify: "always" | "failure" | "change";
  /** The first time after this one, in ms since 1970. */
  next(after: number): number;
}

/** What an attempt keeps of its schedule. Its chat may be a channel's `@name`, which has no id. */
export type ScheduleRef = Pick<Schedule, "key" | "notify"> & { chat: number | string; silent?: boolean };
