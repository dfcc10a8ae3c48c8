// The shape of a request in config.toml.
import * as v from "valibot";
import { flag, isTable, key, map, oneOf, required, scalar, table, text, words } from "./fields.ts";

export const requestKeys = {
  method: key("GET, or POST if there is a body.", oneOf("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS")),
  url: required("The address. Values in it are percent-encoded.", words),
  headers: key("Added to [headers].", map(scalar), {}),
  query: key("Added to the address.", map(scalar), {}),
  json: key(
    "A JSON body, as a TOML table or list.",
    v.pipe(
      v.unknown(),
      v.check((value) => isTable(value) || Array.isArray(value), 'must be a table such as { note = "$1" }, or a list'),
    ),
  ),
  form: key("A form body.", map(scalar)),
  body: key("A plain text body.", text),
  auth: key(
    "A login: Basic or Digest, as the server asks.",
    table({ user: required("The user's name.", scalar), password: required("Masked in all output.", scalar) }),
  ),
  ca: key("A certificate file to trust for this request: the server's own, or that of its authority.", words),
  insecure: key("Check no certificate. Prefer ca.", flag),
};
export const request = table(requestKeys);

export type RequestTable = v.InferOutput<typeof request>;
