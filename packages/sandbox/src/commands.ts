// Which parts of a text are links that send a command. The chat page uses this too.
import type { Entity } from "./model.ts";

const COMMAND = /(?<![\p{L}\p{N}_/<>])\/\w{1,64}(?:@\w{3,32})?(?![\p{L}\p{N}_/<>])/gu;
const OPAQUE = ["code", "pre", "text_link", "text_mention"];

export function findCommands(text: string, entities: Entity[] = []): Entity[] {
  return [...text.matchAll(COMMAND)]
    .map((found) => ({ type: "bot_command", offset: found.index, length: found[0].length }))
    .filter((command) => !entities.some((entity) => OPAQUE.includes(entity.type) && overlap(entity, command)));
}

function overlap(a: Entity, b: Entity): boolean {
  return a.offset < b.offset + b.length && b.offset < a.offset + a.length;
}
