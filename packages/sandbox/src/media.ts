// What the server makes of an upload.
import { badRequest, type FileInfo, type Message } from "./model.ts";

export type MediaKind = "photo" | "document" | "video" | "animation" | "audio" | "voice";

const MP4 = /^.{4}ftyp/s;
const SOUND = /^(ID3|\xff[\xe0-\xff]|OggS|.{4}ftypM4)/s;
const PLAYS: Partial<Record<MediaKind, RegExp>> = {
  video: MP4,
  animation: /^(GIF8|.{4}ftyp)/s,
  audio: SOUND,
  voice: SOUND,
};

const ACTIONS =
  /^(typing|upload_(photo|document)|(record|upload)_(video|voice|video_note)|choose_sticker|find_location)$/;

/** A file that does not play as what it was sent as arrives as a document. */
export function mediaFields(kind: MediaKind, file: FileInfo, bytes: Buffer): Partial<Message> {
  if (kind === "photo") return { photo: [file] };
  if (!PLAYS[kind]?.test(bytes.toString("latin1", 0, 16))) return { document: file };
  return kind === "animation" ? { animation: file, document: file } : { [kind]: file };
}

/** Photos and videos may be mixed. Documents and music each keep to themselves. */
export function acceptAlbum(kinds: string[]): void {
  if (kinds.length === 0) throw badRequest("there are no messages to send");
  if (kinds.length > 10) throw badRequest("too many messages to send as an album");
  const odd = kinds.find((kind) => !/^(photo|video|document|audio)$/.test(kind));
  if (odd) throw badRequest(`can't parse InputMedia: type "${odd}" can't be used in sendMediaGroup`);
  const alone = kinds.find((kind) => kind === "document" || kind === "audio");
  if (alone && kinds.some((kind) => kind !== alone)) throw badRequest(`${alone} can't be mixed with other media types`);
}

export function acceptAction(action: string): void {
  if (!ACTIONS.test(action)) throw badRequest("wrong parameter action in request");
}
