import type { Loaded } from "@telerun/bot/config/load";
import type { Sandbox } from "@telerun/sandbox/sandbox";

/** The same config, with the sandbox in Telegram's place. The real token stays among the secrets. */
export function pointAtSandbox({ config, warnings }: Loaded, { apiRoot, wire, world }: Sandbox): Loaded {
  const secrets = [...config.secrets, wire.token];
  return { config: { ...config, apiRoot, token: wire.token, ownerId: world.owner.id, secrets }, warnings };
}
