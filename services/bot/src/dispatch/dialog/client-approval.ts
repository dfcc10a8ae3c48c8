import type { Redactor } from "@telerun/shared/redact";
import type { Text } from "../../model/message.ts";
import type { Dialog } from "../decide/form.ts";
import { shownValues } from "../decide/form.ts";

/** What a person is asked to approve for a client. */
export function describeClientCall(dialog: Dialog, redact: Redactor): Text {
  const values = shownValues(dialog, redact).flatMap(
    ({ label, value }): Text => [`\n${label}: `, { code: JSON.stringify(value) }],
  );
  return [
    { bold: "Approve this?" },
    `\nThe client ${dialog.attempt.origin.client?.name} wants to run\n`,
    { code: `/${dialog.command.name}` },
    ...values,
  ];
}
