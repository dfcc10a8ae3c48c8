import * as fc from "fast-check";

const PIECES = [
  ...["$(touch x)", "`touch x`", "; touch x", "\ntouch x\n", "\nEOF\n", "$1", "${HOME}", "/*", "a[$(touch x)]"],
  ...[
    "'",
    '"',
    "\\",
    "\\n",
    " ",
    "  ",
    "\t",
    "\n",
    "\r\n",
    "!",
    "#",
    "&",
    "|",
    ")",
    "}",
    "-n",
    "%s",
    "%2F",
    "=",
    "+",
    "?",
    "../",
  ],
];

/** Any text that is not empty, rich in what shells, URLs and JSON give a meaning. Telegram cannot carry NUL. */
export const hostileText = fc
  .array(
    fc.oneof({ arbitrary: fc.constantFrom(...PIECES), weight: 3 }, fc.string({ unit: "grapheme", maxLength: 4 })),
    { maxLength: 8 },
  )
  .map((pieces) => pieces.join("").replaceAll("\0", ""))
  .filter((text) => text !== "");
