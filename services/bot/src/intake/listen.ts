// The routes of the [listen] port by which other programs speak through the bot.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { AlertChannel } from "../model/alerts.ts";
import type { Config } from "../model/config.ts";
import { fileLimits } from "../model/hosted.ts";
import { sniff } from "../replies/binary.ts";
import { toUtf8 } from "../values/charset.ts";
import { peek } from "../values/peek.ts";
import { parseGroup } from "./alerts/alertmanager.ts";
import { type Caller, channelFor, forbidden, identify } from "./alerts/auth.ts";
import { createInbox, type Inbox, type InboxDeps } from "./alerts/inbox.ts";
import { fieldsOf, gotifyAnswer, parseMessage } from "./alerts/message.ts";
import type { Notice } from "./alerts/notice.ts";
import { ntfyAnswer, ntfyNotice, parseNtfyJson, readParameters } from "./alerts/ntfy.ts";
import { withoutControls } from "./alerts/render.ts";
import { readForm, saveFile, withEmptyFile } from "./alerts/upload.ts";
import {
  type Answer,
  badRequest,
  checkOutbox,
  HttpProblem,
  MAX_BODY,
  parseJson,
  readBody,
  readText,
  type Service,
  serve,
} from "./endpoint.ts";

/** Time for the largest file on a slow link. Only a caller with a token is waited for. */
const REQUEST_MS = 600_000;

interface Deps extends InboxDeps {
  serveClient: Service["divert"];
}

interface Call {
  request: IncomingMessage;
  response: ServerResponse;
  query: URLSearchParams;
  caller: Caller;
}

const isForm = ({ request }: Call): boolean =>
  /^multipart\/form-data.*boundary=/i.test(request.headers["content-type"] ?? "");

function checkPlace({ only }: Caller, given: Partial<Notice>): Partial<Notice> {
  if (only && (given.channels || given.topic)) throw forbidden(only);
  return given;
}

async function formOf(deps: Deps, { request, response, caller }: Call): Promise<Partial<Notice>> {
  const body = readBody(request, response, fileLimits(deps.live.config).upload + MAX_BODY);
  const { fields, file } = await readForm(deps, body, request.headers["content-type"] ?? "");
  try {
    return { ...checkPlace(caller, parseMessage(fieldsOf(fields))), file };
  } catch (error) {
    if (file) await deps.spool.remove(file.spool);
    throw error;
  }
}

/** `curl -d` calls JSON a form too, so the body decides. */
async function fieldsIn({ request, response, query, caller }: Call): Promise<Partial<Notice>> {
  const text = await readText(request, response);
  const form = new URLSearchParams(/^\s*[[{"]/.test(text) ? "" : text || query);
  return checkPlace(caller, parseMessage(form.has("message") ? fieldsOf(form) : parseJson(text)));
}

async function postMessage(deps: Deps, inbox: Inbox, call: Call): Promise<Answer> {
  const { only, isBearer } = call.caller;
  const notice = { message: "", priority: 3, ...(await (isForm(call) ? formOf(deps, call) : fieldsIn(call))) };
  if (!notice.file && withoutControls(notice.message).trim() === "")
    throw badRequest('Send { "message": "some text" }, and optionally "channels": a list of chat ids or @names.');
  const { id, chats } = await inbox.accept(only, notice);
  // Gotify's clients take any answer but 200 for a failure.
  return isBearer && !only ? [202, { channels: chats }] : [200, gotifyAnswer(id, notice)];
}

async function publish(inbox: Inbox, channel: AlertChannel, given: Notice): Promise<Answer> {
  const isEmpty = !given.file && !given.title && given.message.trim() === "";
  const notice = isEmpty ? { ...given, message: "triggered" } : given;
  return [200, ntfyAnswer((await inbox.accept(channel, notice)).id, channel.name, notice)];
}

async function postToRoot({ live }: Deps, inbox: Inbox, { request, response, query, caller }: Call): Promise<Answer> {
  const { topic, parameters } = parseNtfyJson(parseJson(await readText(request, response)));
  const channel = channelFor(live.config, caller, topic);
  return publish(inbox, channel, ntfyNotice({ ...readParameters(request.headers, query), ...parameters }));
}

async function postToName(deps: Deps, inbox: Inbox, call: Call, channel: AlertChannel): Promise<Answer> {
  const { request, response, query } = call;
  const parameters = readParameters(request.headers, query);
  const notice = ntfyNotice(parameters);
  if (isForm(call)) return publish(inbox, channel, { ...notice, ...(await formOf(deps, call)) });
  // Beside a link, it names what is linked.
  const filename = parameters.attach ? undefined : parameters.filename;
  const { start, all } = await peek(readBody(request, response, fileLimits(deps.live.config).upload), MAX_BODY);
  if (start.length === 0) {
    const message = filename ? withEmptyFile(notice.message, filename) : notice.message;
    return publish(inbox, channel, { ...notice, message });
  }
  if (filename || start.length > MAX_BODY || sniff(start))
    return publish(inbox, channel, { ...notice, file: await saveFile(deps, all, filename) });
  const message = toUtf8(start).toString();
  const group = parseGroup(message, deps.live.redact);
  if (!group) return publish(inbox, channel, { ...notice, message });
  return [200, ntfyAnswer(inbox.acceptGroup(channel, group), channel.name, notice)];
}

/** The token comes first, then all else that the head can tell, and only then the body. */
async function route(deps: Deps, inbox: Inbox, request: IncomingMessage, response: ServerResponse): Promise<Answer> {
  const { config } = deps.live;
  const [, path = "", search] = /^\/?([^?]*?)\/?(?:\?(.*))?$/s.exec(request.url ?? "") ?? [];
  const query = new URLSearchParams(search);
  const call = { request, response, query, caller: identify(config, request.headers, query) };
  const name = path.replace(/\/ping$/, "");
  const channel = path === "" || path === "message" ? undefined : channelFor(config, call.caller, name);
  if (request.method !== "POST" && (request.method !== "PUT" || path === "message"))
    throw new HttpProblem(405, "bad_method", "Use POST.");
  if (channel && name !== path) {
    if (!channel.expect)
      throw new HttpProblem(404, "not_found", `${name} is no heartbeat. Add expect = "25h" under [alerts.${name}].`);
    inbox.ping(channel);
    return [200, {}];
  }
  checkOutbox(deps.outbox);
  if (channel) return postToName(deps, inbox, call, channel);
  return (path === "" ? postToRoot : postMessage)(deps, inbox, call);
}

/** Gives the function that closes the port. */
export async function startListening(
  deps: Deps,
  settings: NonNullable<Config["listen"]>,
): Promise<() => Promise<void>> {
  const inbox = createInbox(deps);
  const close = await serve(deps.log, {
    ...settings,
    table: "listen",
    requestMs: REQUEST_MS,
    divert: deps.serveClient,
    handle: (request, response) => route(deps, inbox, request, response),
  });
  const closing = new AbortController();
  const watching = inbox.watch(closing.signal);
  return async () => {
    await close();
    closing.abort();
    await watching;
  };
}
