import type { People, Rate } from "./people.ts";

/** A script or an agent, with a token and rights of its own. */
export interface Client {
  name: string;
  token: string;
  /** The names of the commands that it may run at once, and those that need a yes. */
  run: ReadonlySet<string>;
  ask: ReadonlySet<string>;
  approvers: People;
  chats: (number | string)[];
  history: boolean;
  rate: Rate;
}
