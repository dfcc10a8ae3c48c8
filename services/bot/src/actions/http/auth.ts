// Answers a server's request to log in: Basic (RFC 7617) or Digest (RFC 7616, and the older RFC 2069).
import { createHash, randomBytes } from "node:crypto";
import { type Built, basicToken, type Login } from "./build.ts";

interface Challenge {
  scheme: string;
  fields: Map<string, string>;
}

/** Strongest first. */
const HASHES = new Map([
  ["sha-512-256", "sha512-256"],
  ["sha-256", "sha256"],
  ["md5", "md5"],
]);

/** Several challenges share one header, and some devices leave out the commas or the quotes. */
function parseChallenges(header: string): Challenge[] {
  const challenges: Challenge[] = [];
  for (const [, word = "", quoted, bare] of header.matchAll(/([\w-]+)(?:\s*=\s*(?:"((?:\\.|[^\\"])*)"|([^\s,]*)))?/g)) {
    const value = quoted?.replace(/\\(.)/g, "$1") ?? bare;
    if (value === undefined) challenges.push({ scheme: word.toLowerCase(), fields: new Map() });
    else challenges.at(-1)?.fields.set(word.toLowerCase(), value);
  }
  return challenges;
}

/** Node reads and writes headers as Latin-1, so all text here is bytes in that form. */
function asBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function digest({ fields }: Challenge, hashName: string, login: Login, { method, url, body }: Built): string {
  const hash = (...parts: string[]): string => createHash(hashName).update(parts.join(":"), "latin1").digest("hex");
  const [realm = "", nonce = "", algorithm, opaque] = ["realm", "nonce", "algorithm", "opaque"].map((name) =>
    fields.get(name),
  );
  const offered = (fields.get("qop") ?? "").toLowerCase().split(/[\s,]+/);
  const qop = ["auth", "auth-int"].find((name) => offered.includes(name));
  const isSession = /-sess$/i.test(algorithm ?? "");
  const isUserHashed = fields.get("userhash")?.toLowerCase() === "true";
  const [user, uri, cnonce] = [asBytes(login.user), url.pathname + url.search, randomBytes(16).toString("hex")];

  const secret = hash(user, realm, asBytes(login.password));
  const key = isSession ? hash(secret, nonce, cnonce) : secret;
  const subject = qop === "auth-int" ? hash(method, uri, hash(asBytes(body?.text ?? ""))) : hash(method, uri);
  const response = qop ? hash(key, nonce, "00000001", cnonce, qop, subject) : hash(key, nonce, subject);
  const answer = [
    `username=${quote(isUserHashed ? hash(user, realm) : user)}`,
    `realm=${quote(realm)}`,
    `nonce=${quote(nonce)}`,
    `uri=${quote(uri)}`,
    (qop || isSession) && `cnonce="${cnonce}"`,
    qop && `nc=00000001, qop=${qop}`,
    `response="${response}"`,
    opaque !== undefined && `opaque=${quote(opaque)}`,
    algorithm && `algorithm=${algorithm}`,
    isUserHashed && "userhash=true",
  ];
  return `Digest ${answer.filter(Boolean).join(", ")}`;
}

/** The Authorization header for the strongest challenge in WWW-Authenticate, if we know any of them. */
export function answerChallenge(header: string, login: Login, request: Built): string | undefined {
  const challenges = parseChallenges(header);
  for (const [algorithm, hashName] of HASHES) {
    const challenge = challenges.find(
      ({ scheme, fields }) =>
        scheme === "digest" && (fields.get("algorithm") || "md5").toLowerCase().replace(/-sess$/, "") === algorithm,
    );
    if (challenge) return digest(challenge, hashName, login, request);
  }
  return challenges.some(({ scheme }) => scheme === "basic") ? `Basic ${basicToken(login)}` : undefined;
}
