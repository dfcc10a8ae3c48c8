import { crc32, deflateSync } from "node:zlib";

/** A PNG of one grey. */
export function png(grey = 0, width = 8, height = 8) {
  const chunk = (type, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from([0, 0, width >> 8, width, 0, 0, height >> 8, height, 8, 0, 0, 0, 0]);
  const rows = Buffer.concat(Array(height).fill(Buffer.from([0, ...Array(width).fill(grey)])));
  const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(rows)), chunk("IEND", Buffer.alloc(0))];
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...chunks]);
}

/** Each message as its kind and its file's name, or as its text. */
export function described(messages) {
  return messages.map((message) => {
    const kind = ["photo", "video", "animation", "audio", "voice", "document"].find((name) => message[name]);
    const name = kind && [message[kind]].flat()[0].file_name;
    return kind ? `${message.media_group_id ? "album " : ""}${kind} ${name}` : message.text;
  });
}
