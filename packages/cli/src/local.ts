import type { BotOptions } from "@telerun/bot/bot";
import type { Loaded } from "@telerun/bot/config/load";
import type { Sandbox } from "@telerun/sandbox/sandbox";
import { reloader } from "./configuration.ts";
import type { Invocation } from "./invocation.ts";

/** The same config, with the sandbox in Telegram's place. The real token stays among the secrets. */
export function onSandbox(
  invocation: Invocation,
  loaded: Loaded,
  { apiRoot, wire, world }: Sandbox,
): Pick<BotOptions, "loaded" | "load"> {
  const point = ({ config, warnings }: Loaded): Loaded => ({
    config: {
      ...config,
      apiRoot,
      token: wire.token,
      ownerId: world.owner.id,
      secrets: [...config.secrets, wire.token],
    },
    warnings,
  });
  const load = reloader(invocation);
  return { loaded: point(loaded), load: async () => point(await load()) };
}
