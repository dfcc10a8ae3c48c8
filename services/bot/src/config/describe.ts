import { createRedactor, MASK } from "@telerun/shared/redact";
import type { Config } from "../model/config.ts";
import type { File } from "./schema.ts";

const SECRET_KEY = /token|secret|pass|pw|key$|auth|cookie/i;

/** The config as understood: defaults filled in, durations in ms, sizes in bytes, `${NAME}` unexpanded, no secrets. */
export function describeConfig(file: File, config: Config): unknown {
  const redact = createRedactor(config.secrets);
  const settings = { ...file.config, token: config.token, ownerid: config.ownerId, api_root: config.apiRoot };
  const json = JSON.stringify(
    { ...file, config: settings },
    function (this: { secret?: unknown }, key, value: unknown) {
      if (value === Number.POSITIVE_INFINITY) return "forever";
      if (typeof value !== "string") return value;
      if (SECRET_KEY.test(key) || (key === "default" && this.secret)) return MASK;
      return redact
        .text(value)
        .replace(/(:\/\/)[^/\s]+@/g, `$1${MASK}@`)
        .replace(/([?&][\w-]+=)[^&\s'"]+/g, (pair, name: string) =>
          SECRET_KEY.test(name.slice(1, -1)) ? name + MASK : pair,
        );
    },
  );
  return JSON.parse(json);
}
