// POST /message: a script's way to speak through the bot.

import type { Logger } from "@telerun/shared/logger";
import { sameSecret } from "@telerun/shared/secret";
import * as v from "valibot";
import { chatName } from "../config/fields.ts";
import type { Config, LiveConfig } from "../model/config.ts";
import type { Outbox } from "../replies/outbox.ts";
import { renderResult } from "../replies/result.ts";
import type { Spool } from "../store/spool.ts";
import type { Store } from "../store/store.ts";
import { Output } from "../values/output.ts";
import type { Endpoint } from "./endpoint.ts";
import { HttpProblem, MAX_BODY, serveEndpoint } from "./endpoint.ts";

const MAX_OUTBOX = 1000;

interface Deps {
  live: LiveConfig;
  store: Store;
  spool: Spool;
  outbox: Outbox;
  serveClient: Endpoint["divert"];
  log: Logger;
}

const notification = v.strictObject({
  message: // Without the control characters that would make it count as binary.
    v.pipe(
      v.string(),
      v.transform((text) => text.replace(/[\0-\x06\x10-\x1a\x1c-\x1f]/g, "")),
      v.regex(/\S/),
    ),
  channels: v.optional(v.pipe(v.array(chatName), v.minLength(1))),
});

/** Each as the config spells it, since a chat's queue goes by that spelling. */
function recipients(
  { ownerId, access, settings, schedules }: Config,
  asked: (number | string)[] | undefined,
): Set<number | string> {
  if (ownerId === undefined)
    throw new HttpProblem(503, "no_owner", "The bot has no owner yet. Its log has the link to pair with.");
  const named = [
    ownerId,
    ...access.allow.ids,
    ...access.chats,
    ...settings.broadcast_channels,
    ...schedules.flatMap(({ chat }) => chat ?? []),
  ];
  return new Set(
    (asked ?? [ownerId]).map((chat) => {
      const found = named.find((known) => String(known).toLowerCase() === String(chat).toLowerCase());
      if (found !== undefined && !access.block.ids.has(Number(found))) return found;
      throw new HttpProblem(
        403,
        "unknown_channel",
        `The config does not name the chat ${chat}. Add it to broadcast_channels.`,
      );
    }),
  );
}

async function notify({ live, store, spool, outbox }: Deps, body: unknown): Promise<[number, object]> {
  const parsed = v.safeParse(notification, body);
  if (!parsed.success) {
    throw new HttpProblem(
      400,
      "bad_request",
      'Send { "message": "some text" }, and optionally "channels": a list of chat ids or @names.',
    );
  }
  const chats = recipients(live.config, parsed.output.channels);
  if (outbox.depth >= MAX_OUTBOX)
    throw new HttpProblem(429, "outbox_full", `${MAX_OUTBOX} messages are waiting for Telegram already.`);
  const output = new Output(3 * MAX_BODY);
  output.stdout.write(Buffer.from(parsed.output.message));
  const { contents } = await renderResult(spool, output, {
    name: "message",
    format: "text",
    header: [],
    footer: [],
    redact: live.redact,
    maxUpload: MAX_BODY,
  });
  const work = (): void => {
    for (const chat of chats) for (const content of contents) outbox.enqueue({ ...content, to: { chat } });
  };
  store.commit(work, { sync: true });
  return [202, { channels: [...chats] }];
}

export function startListening(deps: Deps, settings: NonNullable<Config["listen"]>): Promise<() => Promise<void>> {
  return serveEndpoint(deps.log, {
    ...settings,
    table: "listen",
    divert: deps.serveClient,
    check({ method, url, headers }) {
      const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
      if (!sameSecret(given, settings.token))
        throw new HttpProblem(401, "unauthorized", "Send the token of [listen] as a Bearer token.");
      if (url?.split("?")[0] !== "/message")
        throw new HttpProblem(404, "not_found", "The only route is POST /message.");
      if (method !== "POST") throw new HttpProblem(405, "bad_method", "Use POST.");
    },
    accept: (body) => notify(deps, body),
  });
}
