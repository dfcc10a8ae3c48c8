import { createRedactor, MASK } from "@telerun/shared/redact";
import type { Config } from "./model.ts";
import type { File } from "./schema.ts";

const SECRET_KEY = /token|secret|passw|key$|auth|cookie/i;

/** The config as understood: defaults filled in, durations in ms, sizes in bytes, `${NAME}` unexpanded, no secrets. */
export function describeConfig(file: File, config: Config): unknown {
  const redact = createRedactor(config.secrets);
  const settings = { ...file.config, token: config.token, ownerid: config.ownerId, api_root: config.apiRoot };
  const json = JSON.stringify({ ...file, config: settings }, (key, value: unknown) => {
    if (value === Number.POSITIVE_INFINITY) return "forever";
    if (typeof value !== "string") return value;
    return SECRET_KEY.test(key) ? MASK : redact.text(value).replace(/(:\/\/)[^/@\s]+@/g, `$1${MASK}@`);
  });
  return JSON.parse(json);
}
