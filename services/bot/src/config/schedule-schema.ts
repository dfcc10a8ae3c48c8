import { chatName, key, oneOf, required, table, words } from "./fields.ts";

export const scheduleTable = table({
  cron: required("Five fields, or six with seconds first.", words),
  run: required('The message to run, such as "/disk /".', words),
  chat: key("Where the result goes. By default, to the owner.", chatName),
  timezone: key("By default, the machine's.", words),
  notify: key("When it speaks.", oneOf("always", "failure", "change"), "always"),
});
