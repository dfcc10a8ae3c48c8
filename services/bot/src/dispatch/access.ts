import type { Config } from "../config/model.ts";
import type { Origin } from "../intake/event.ts";

export type Standing = "owner" | "stranger";

export function standingOf(config: Config, { user, chat }: Pick<Origin, "user" | "chat">): Standing {
  return user.id === config.ownerId && chat.isPrivate ? "owner" : "stranger";
}
