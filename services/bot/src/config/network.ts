// The ports that the bot listens on, and its way out.

import type { Config, Env } from "../model/config.ts";
import { HOSTED_API } from "../model/hosted.ts";
import { fill } from "../values/template.ts";
import { decodeLogin } from "../values/url.ts";
import { parseUrl } from "./identity.ts";
import { compileAddress, maskLogin } from "./login.ts";
import type { Report } from "./problems.ts";
import type { File } from "./schema.ts";
import { expand, type Scope } from "./scope.ts";

/** To a proxy these mean its own machine. The URL parser has put each address in this form. */
const LOOPBACK = /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/;

function proxyFromEnv(env: Env, apiRoot: string): string | undefined {
  const { hostname = "", port, protocol } = URL.parse(apiRoot) ?? {};
  const forms = [hostname, hostname.replace(/[[\]]/g, ""), `${hostname}:${port || (protocol === "http:" ? 80 : 443)}`];
  const isExempt = (name: string): boolean =>
    name === "*" || forms.some((form) => `.${form}`.endsWith(`.${name.replace(/^\*?\./, "")}`));
  const exempt = (env.NO_PROXY || env.no_proxy || "")
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  if (LOOPBACK.test(hostname) || exempt.some(isExempt)) return undefined;
  return (env.HTTPS_PROXY || env.https_proxy)?.replace(/^(?!\w+:\/\/)/, "http://");
}

export function compileNetwork(
  file: File,
  apiRoot: string,
  constants: Scope,
  report: Report,
): Pick<Config, "proxy" | "listen" | "webhook"> {
  const { secrets } = constants;
  const configured = compileAddress(file.config.proxy ?? "", file.vars, constants, report.at("config"), "proxy");
  const proxy = fill(configured, new Map()) || proxyFromEnv(constants.env, apiRoot);
  if (proxy && !parseUrl(proxy, /^(https?|socks5h?):$/)) {
    report.error(
      `${file.config.proxy ? "proxy" : "HTTPS_PROXY"} must start with http://, https://, socks5:// or socks5h://`,
      "config",
      "proxy",
    );
  }
  const password = URL.parse(proxy ?? "")?.password ?? "";
  secrets.add(password).add(decodeLogin(password));
  maskLogin(proxy ?? "", constants);

  const listen = file.listen && {
    ...file.listen,
    token: expand(file.listen.token, constants, report.at("listen"), "token"),
  };
  if (listen?.token && !/^[!-~]+$/.test(listen.token))
    report.error("token must be ASCII, without spaces", "listen", "token");
  if (listen) secrets.add(listen.token);

  const read = (key: "url" | "secret"): string =>
    expand(file.webhook?.[key] ?? "", constants, report.at("webhook"), key);
  const webhook = file.webhook && { ...file.webhook, url: read("url"), secret: read("secret") || undefined };
  // A self-hosted Bot API server also delivers over plain HTTP.
  if (webhook && !parseUrl(webhook.url, apiRoot === HOSTED_API ? /^https:$/ : undefined)) {
    report.error("url must be the public address, starting with https://", "webhook", "url");
  }
  if (webhook && apiRoot === HOSTED_API && !["", "80", "88", "8443"].includes(URL.parse(webhook.url)?.port ?? ""))
    report.warning("Telegram posts only to the ports 443, 80, 88 and 8443. Put url on one of them", "webhook", "url");
  if (webhook?.secret && !/^[\w-]{1,256}$/.test(webhook.secret))
    report.error("secret must be up to 256 letters, digits, _ and -", "webhook", "secret");
  if (webhook?.secret) secrets.add(webhook.secret);
  if (webhook && webhook.port === listen?.port)
    report.error("port is taken by [listen]. Choose another", "webhook", "port");
  return { proxy, listen, webhook };
}
