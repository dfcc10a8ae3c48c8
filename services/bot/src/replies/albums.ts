import { type Content, filesOf } from "../model/message.ts";

const MAX_PICTURES = 10;
/** An album is one upload. */
const MAX_BYTES = 48 * 2 ** 20;

/** Gathers a result's pictures into albums, each where its first picture was. The first message stays, for the buttons. */
export function withAlbums([first, ...rest]: Content[]): Content[] {
  const contents = first ? [first] : [];
  let open: Content | undefined;
  for (const content of rest) {
    const { file, text } = content;
    if (!file?.photo || file.size === undefined || text.length > 0) {
      contents.push(content);
      continue;
    }
    const held = open ? filesOf(open) : [];
    const bytes = held.reduce((sum, { size = 0 }) => sum + size, file.size);
    if (open && held.length < MAX_PICTURES && bytes <= MAX_BYTES) open.album = [...held.slice(1), file];
    else {
      open = { ...content };
      contents.push(open);
    }
  }
  return contents;
}
