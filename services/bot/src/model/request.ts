import type { Template } from "../values/template.ts";

export interface HttpRequest {
  kind: "request";
  method: string;
  url: Template;
  /** Names are in lower case. */
  headers: [string, Template][];
  query: [string, Template][];
  json: JsonTemplate | undefined;
  form: [string, Template][] | undefined;
  body: Template | undefined;
}

export type JsonTemplate =
  | { constant: unknown }
  | { template: Template; isNumber: boolean }
  | { items: JsonTemplate[] }
  | { fields: [string, JsonTemplate][] };
