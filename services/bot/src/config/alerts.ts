import type { Config } from "../model/config.ts";
import type { Report } from "./problems.ts";
import type { Surroundings } from "./surroundings.ts";

export function compileAlerts(
  { file }: Surroundings,
  _config: Pick<Config, "commands" | "keyboards" | "listen">,
  _report: Report,
): Config["alerts"] {
  return new Map(Object.keys(file.alerts).map((name) => [name, { name }]));
}
