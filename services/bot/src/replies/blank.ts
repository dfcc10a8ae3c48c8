// From TDLib: what `clean_input_string` deletes or turns into a space, and what `strip_empty_characters` counts as empty.
const VISIBLE = /[^\s\0-\x1f\u180e\u200b-\u200f\u202a-\u202e\u2800\ufffc\u{e0000}-\u{e007f}]/gu;
const DELETED_MARKS = "\u030a\u0333\u033f";

/** Whether Telegram would refuse the text as empty. */
export function isBlank(text: string): boolean {
  return text.matchAll(VISIBLE).every(([char]) => DELETED_MARKS.includes(char));
}
