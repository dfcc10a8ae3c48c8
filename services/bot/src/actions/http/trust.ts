import type { RequestOptions } from "node:https";
import type { SecureContextOptions } from "node:tls";
import { codeOf } from "@telerun/shared/errors";
import type { HttpRequest } from "../../model/request.ts";

/** The TLS options for `url`. A host that a redirect led to, away from `ownHost`, is always checked. */
export function tlsOptions(
  trust: HttpRequest["trust"],
  url: URL,
  ownHost: string,
): RequestOptions & SecureContextOptions {
  if (!trust || url.protocol !== "https:") return {};
  const isOwn = url.hostname === ownHost;
  if (trust === "any") return isOwn ? { rejectUnauthorized: false } : {};
  const tls = process.getBuiltinModule("node:tls");
  if (!isOwn) return { ca: [...trust, ...tls.getCACertificates()] };
  return {
    ca: trust,
    // A device's own certificate is enough, without that of the maker who signed it.
    allowPartialTrustChain: true,
    // A device seldom has its address in its certificate. The very one that the config names needs no name to prove it.
    checkServerIdentity: (host, certificate) =>
      trust.some((pem) => pem.replace(/-.*-|\s/g, "") === certificate.raw.toString("base64"))
        ? undefined
        : tls.checkServerIdentity(host, certificate),
  };
}

/** What to do about a certificate that was refused, as the end of an error's text. */
export function trustHint(error: unknown, trust: HttpRequest["trust"]): string {
  if (!/SELF_SIGNED|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)|CERT_ALTNAME/.test(codeOf(error))) return "";
  return Array.isArray(trust)
    ? ". The file in ca does not vouch for this server"
    : ". To trust this server, save its certificate and name the file in the request's ca";
}
