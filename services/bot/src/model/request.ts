import type { Template } from "./values.ts";

export interface HttpRequest {
  kind: "request";
  method: string;
  url: UrlTemplate;
  /** Names are as written, and no two differ only in letter case. */
  headers: [string, Template][];
  query: [string, Template][];
  json: JsonTemplate | undefined;
  form: [string, Template][] | undefined;
  body: Template | undefined;
  auth: { user: Template; password: Template } | undefined;
  /** Certificates in PEM, in place of the system's. */
  trust: string[] | "any" | undefined;
}

export type JsonTemplate =
  | { constant: unknown }
  | { template: Template; isNumber: boolean }
  | { items: JsonTemplate[] }
  | { fields: [string, JsonTemplate][] };

/** A template. `inLogin` is set for a value before the "@", and is true if that value is to be encoded. */
export type UrlTemplate = readonly (string | { key: string; inLogin?: boolean })[];
