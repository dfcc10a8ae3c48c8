import { chatName, flag, key, list, rate, required, scalar, table, words } from "./fields.ts";

export const clientTable = table({
  token: required("What it sends as a Bearer token.", words),
  run: key("The commands that it may run at once.", list(words), []),
  ask: key("The commands that it may run after a yes in the chat.", list(words), []),
  approvers: key("Who can give that yes.", list(scalar), ["owner"]),
  chats: key("The chats that it may send messages and questions to.", list(chatName), []),
  history: key("Let it read every run, and not only its own.", flag, false),
  rate_limit: key("How many calls it may make.", rate, "30/m"),
});
