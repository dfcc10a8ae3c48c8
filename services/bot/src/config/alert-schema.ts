import { chatName, duration, flag, key, list, required, table, textOrTable, words } from "./fields.ts";
import { topicId } from "./schedule-schema.ts";

const button = textOrTable(
  words,
  table({ text: required("The label.", words), command: required('What it sends, such as "/backup".', words) }),
);

export const alertTable = table({
  chat: key("Where it goes. By default, to the owner.", chatName),
  topic: key("The id of a forum topic in that chat.", topicId),
  silent: key("The phone does not ring.", flag, false),
  token: key("Lets a sender post to this name alone.", words),
  buttons: key("Commands to offer under each alert.", list(button), []),
  expect: key("Say so when nothing has arrived for this long.", duration),
});
