import type { Parameter } from "../model/config.ts";
import type { People } from "../model/people.ts";
import type { Report } from "./problems.ts";
import type { CommandBlock } from "./schema.ts";
import type { Surroundings } from "./surroundings.ts";

/** Checks a command that has `terminal = true`. `allow` is its own list. */
export function checkTerminal(
  block: CommandBlock,
  parameters: Parameter[],
  allow: People | undefined,
  around: Surroundings,
  report: Report,
): void {
  const refuse = (why: string): void => report.error(`terminal ${why}`, "terminal");
  if (block.request) refuse("cannot go with request. Remove one of them");
  if (block.stdin !== undefined || parameters.some(({ type }) => type === "file"))
    refuse("is the command's standard input, so it cannot go with stdin or a file parameter. Remove one of them");
  if (Array.isArray(block.host) && block.host.length > 1)
    refuse("shows one screen, and host lists several. Make a command for each");

  const { file, roles, constants } = around;
  const owner = Number(constants.env.TELEGRAM_OWNER_ID || file.config.ownerid);
  const withAccess = file.access.allow.flatMap((entry) => [...(roles.get(entry)?.ids ?? [Number(entry)])]);
  const isOpen = (!allow && file.access.public) || [...(allow?.ids ?? withAccess)].some((id) => id !== owner);
  if (isOpen) {
    report.warning(
      'terminal is open to others than the owner, and a pager or an editor in it gives them a shell. Add allow = ["owner"]',
      "terminal",
    );
  }
}
