// Prometheus's text format.

export type Labels = Record<string, string>;

export interface Sample {
  labels?: Labels;
  value: number | boolean;
  /** Follows the family's name, as `_bucket` does. */
  suffix?: string;
}

export interface Family {
  name: string;
  type: "counter" | "gauge" | "histogram";
  help: string;
  samples: Sample[];
}

export function gauge(name: string, help: string, samples: Sample[] | Sample["value"]): Family {
  return { name, type: "gauge", help, samples: Array.isArray(samples) ? samples : [{ value: samples }] };
}

function line(name: string, labels: Labels, value: Sample["value"]): string {
  const pairs = Object.entries(labels).map(
    ([label, text]) => `${label}="${text.replace(/["\\\n]/g, (c) => (c === "\n" ? "\\n" : `\\${c}`))}"`,
  );
  return `telerun_${name}${pairs.length > 0 ? `{${pairs}}` : ""} ${Number(value)}\n`;
}

/** A family may be declared only once, so the samples of all bots are gathered under it. */
export function expose(bots: { labels: Labels; families: Family[] }[]): string {
  const texts = new Map<string, string>();
  for (const bot of bots) {
    for (const { name, type, help, samples } of bot.families) {
      const head = texts.get(name) ?? `# HELP telerun_${name} ${help}\n# TYPE telerun_${name} ${type}\n`;
      const lines = samples.map(({ labels, value, suffix = "" }) =>
        line(name + suffix, { ...bot.labels, ...labels }, value),
      );
      texts.set(name, head + lines.join(""));
    }
  }
  return [...texts.values()].join("");
}
