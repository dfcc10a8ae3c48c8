/** What a user gave: "1", "2", … in order, and each named value under its name as well. */
export type Values = ReadonlyMap<string, string>;

/** The operator's own text, and the places where a user's values go. A value is never scanned for more places. */
export type Template = readonly (string | { key: string })[];

/** A Rust regex that must match a whole text. Matching takes linear time, whatever a user sends. */
export interface Pattern {
  source: string;
  /** One entry a group: its name, or null. */
  groups: (string | null)[];
  /** The groups' texts; a group that took no part gives "". */
  match(text: string): string[] | undefined;
}
