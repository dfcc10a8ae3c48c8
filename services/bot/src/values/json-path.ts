import type { Template, Values } from "../model/values.ts";

/** The quote that a query has open at its end, if any. */
function openQuote(query: string): string | undefined {
  return /['"]/.exec(query.replace(/^(?:[^'"]|'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*")*/s, ""))?.[0];
}

/** Each value becomes one literal, or a part of the literal that it stands in, and so never a selector or an operator. */
export function fillJsonPath(template: Template, values: Values, numeric: ReadonlySet<string>): string {
  return template.reduce<string>((query, part) => {
    if (typeof part === "string") return query + part;
    const value = (values.get(part.key) ?? "").toWellFormed();
    const literal = JSON.stringify(value);
    const quote = openQuote(query);
    if (quote === '"') return query + literal.slice(1, -1);
    if (quote)
      return query + literal.slice(1, -1).replace(/\\.|'/g, (text) => ({ '\\"': '"', "'": "\\'" })[text] ?? text);
    if (query.endsWith(".")) return `${query.endsWith("..") ? query : query.slice(0, -1)}[${literal}]`;
    const isNumber = numeric.has(part.key) ? value !== "" : query.endsWith("[") && /^(0|-?[1-9]\d{0,8})$/.test(value);
    return query + (isNumber ? value : literal);
  }, "");
}
