import type { People } from "../../config/model.ts";
import type { Context } from "../../context.ts";
import type { Content } from "../../replies/letter.ts";
import { publishMenus } from "../../replies/menu.ts";
import { keyboardOf, markupFor } from "../catalogue.ts";
import { conclude, describeIds, type Request, response } from "../request.ts";
import { help } from "./help.ts";
import { showHistory, showStats } from "./history.ts";
import { cancel, listJobs } from "./jobs.ts";
import type { BuiltinName } from "./names.ts";
import { reloadFromChat } from "./reload.ts";

export interface Builtin {
  description: string;
  allow: People | undefined;
  run(ctx: Context, request: Request): true;
}

/** A built-in that answers on the spot. Its reply carries the keyboard for its name, unless it has buttons of its own. */
function answering(description: string, answer: (ctx: Context, request: Request) => Content): Builtin {
  return {
    description,
    allow: undefined,
    run: (ctx, request) =>
      conclude(
        ctx,
        request,
        { status: "run" },
        { markup: markupFor(ctx.config, request.name, request.origin), ...answer(ctx, request) },
      ),
  };
}

function start(ctx: Context, { origin }: Request): Content {
  // Telegram takes no menu for a person until they have opened the chat.
  if (origin.chat.isPrivate) ctx.store.after(() => void publishMenus(ctx, origin.user.id));
  return { text: [keyboardOf(ctx.config, "start")?.text ?? response(ctx, "start")] };
}

// Built on first use, because these modules import one another.
let builtins: Record<BuiltinName, Builtin> | undefined;

/** A [[command]] of the same name comes before any of these. */
export function findBuiltin(name: string): Builtin | undefined {
  builtins ??= {
    start: answering("Start here", start),
    help: answering("List the commands", help),
    id: answering("Show your id", (_, { origin }) => ({ text: describeIds(origin) })),
    cancel: answering("Stop a question or a command", cancel),
    jobs: answering("Show what is running", listJobs),
    history: answering("Show the latest commands", showHistory),
    stats: answering("Show totals", showStats),
    reload: { description: "Read the config again", allow: { ids: new Set(), owner: true }, run: reloadFromChat },
  };
  return Object.hasOwn(builtins, name) ? builtins[name as BuiltinName] : undefined;
}
