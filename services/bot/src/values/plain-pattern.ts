// Reads the groups of an everyday pattern without the engine, which takes 30 ms to load and 4 ms for each pattern.

/** The engine refuses a pattern whose program is too large, which takes hundreds of Unicode classes. */
const MAX_WEIGHT = 60;
const MAX_DEPTH = 20;

const ESCAPE = String.raw`\\[-\\.+*?()|[\]{}^$/nt]`;
const MEMBER = String.raw`(?:a-z|A-Z|a-f|A-F|[01]-9|\\[wds]|${ESCAPE}|[\p{L}\p{N} _.,:;/@#%=+*?!'"()|])`;
const TOKEN = new RegExp(
  [
    String.raw`(?<flags>\(\?[is]\))`,
    String.raw`(?<open>\((?:\?P?<(?<name>[a-z_][a-z0-9_]*)>|(?<plain>\?[is]?:)|(?!\?)))`,
    String.raw`(?<edge>[|^$]|\\b(?!\{))`,
    String.raw`(?:(?<close>\))|(?<set>\[\^?${MEMBER}+-?\]|\\[wdsWDS]|\.)|${ESCAPE}|[\p{L}\p{N} _,:;/@#%=!'"<>-])` +
      String.raw`(?:(?:[*+?]|\{(?<min>\d{1,2})(?:,(?<max>\d{0,2}))?\})\??)?`,
  ].join("|"),
  "uy",
);

/** One entry a group: its name, or null. Undefined unless the pattern is certain to be valid. */
export function plainGroups(source: string): (string | null)[] | undefined {
  const groups: (string | null)[] = [];
  let [depth, weight] = [0, 0];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < source.length; ) {
    const token = TOKEN.exec(source)?.groups;
    if (!token) return undefined;
    const { open, name, plain, close, set, min = "1", max } = token;
    if (name && groups.includes(name)) return undefined;
    if (open && !plain) groups.push(name ?? null);
    depth += open ? 1 : close ? -1 : 0;
    const times = Number(max || min);
    // A counted group multiplies all that is in it.
    if (depth < 0 || depth > MAX_DEPTH || times < Number(min) || (close && times > 1)) return undefined;
    weight += (set ? 1 : 0.01) * Math.max(times, 1);
  }
  return depth === 0 && weight <= MAX_WEIGHT ? groups : undefined;
}
