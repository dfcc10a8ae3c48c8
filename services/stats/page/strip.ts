import type { Recent } from "../src/shapes.ts";
import { linkTo } from "./address.ts";
import { h } from "./dom.ts";
import { statusLabel } from "./words.ts";

export const STRIP = 30;

/** The cells are for the mouse. By keyboard, the command's link lists the same runs. */
export function strip(recent: Recent): HTMLElement {
  const failed = recent.filter(({ status }) => status === "failed").length;
  const cells = recent.map(({ id, status }) =>
    h("a", {
      class: status,
      href: linkTo({ run: String(id) }),
      title: `#${id} ${statusLabel(status)}`,
      tabindex: "-1",
      "aria-hidden": "true",
    }),
  );
  const blanks = Array.from({ length: STRIP - recent.length }, () => h("i"));
  return h(
    "div",
    { class: "strip", role: "img", "aria-label": `${failed} of the last ${recent.length} failed` },
    ...cells,
    ...blanks,
  );
}
