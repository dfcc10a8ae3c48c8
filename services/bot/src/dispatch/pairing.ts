// A bot with no owner logs a link with a code. Whoever opens it becomes the owner.
import { sameSecret } from "@telerun/shared/secret";
import type { Config } from "../config/model.ts";
import type { Context } from "../context.ts";
import type { Me } from "../intake/event.ts";
import { publishMenus } from "../replies/menu.ts";
import { forget, recall, remember } from "../store/state.ts";
import type { Store } from "../store/store.ts";
import { conclude, type Request } from "./request.ts";

/** An owner in the config comes before a paired one. */
export function withOwner(config: Config, store: Store): Config {
  return { ...config, ownerId: config.ownerId ?? (Number(recall(store, "owner")) || undefined) };
}

/** The code is stored, so that a link from before a restart still works. */
export async function offerPairing({ config, store, log }: Context, me: Me): Promise<void> {
  if (config.ownerId !== undefined) return;
  const code = recall(store, "pairing") ?? Buffer.from(crypto.getRandomValues(new Uint8Array(16))).toString("hex");
  await store.persist(() => remember(store, "pairing", code), { sync: true });
  log.warn(
    `this bot has no owner yet, and runs nothing. To become its owner, open https://t.me/${me.username}?start=${code}`,
  );
}

/** False unless the request is the one that pairs. */
export function pair(ctx: Context, request: Request): boolean {
  const { config, store } = ctx;
  const { name, args, origin } = request;
  if (config.ownerId !== undefined || name !== "start" || !origin.chat.isPrivate) return false;
  const code = recall(store, "pairing");
  if (!code || !sameSecret(args, code)) return false;
  remember(store, "owner", String(origin.user.id));
  forget(store, "pairing");
  ctx.config = withOwner(config, store);
  store.onRollback(() => {
    ctx.config = config;
  });
  store.after(() => {
    ctx.log.info({ user: origin.user.id }, "paired with an owner");
    void publishMenus(ctx);
  });
  return conclude(ctx, { ...request, args: "" }, { status: "run" }, [
    "You are now the owner of this bot. Send /help to see what it can do.",
  ]);
}
