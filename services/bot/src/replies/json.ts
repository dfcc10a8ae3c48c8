import type { View } from "../config/model.ts";
import type { Values } from "../values/template.ts";

const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

/** Throws if it is not JSON. An id too long for a double keeps its digits. */
export function parseJson(bytes: Buffer): unknown {
  const text = bytes.toString().replace(/^\uFEFF/, "");
  const exact = (_: string, value: unknown, context?: { source?: string }): unknown =>
    typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER && context?.source
      ? rawJSON(context.source)
      : value;
  return JSON.parse(text, /\d{16}/.test(text) ? exact : undefined);
}

export function showValue(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value, null, 2);
}

export function showJson(document: unknown, { query, format }: Pick<View, "query" | "format">, values: Values): string {
  if (!query) return JSON.stringify(document, null, 2);
  const lines = query(document, values).map(({ path, value }) =>
    format === "path" ? `${path}: ${showValue(value)}` : showValue(value),
  );
  return lines.length > 0 ? lines.join("\n") : "Nothing in the answer matches.";
}
