// Logins and certificates, against lighttpd.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch, must, startBuiltBot } from "../support/built.ts";
import { ANY, http } from "../support/requests.ts";
import { freePort, rig, scratch, stage } from "../support/rig.ts";
import { webServer } from "../support/servers.ts";

const PASSWORD = 'a#b/c@d?1 "ü"';
const AUTH = 'auth = { user = "jürgen", password = "${PASS}" }';

/** Each path runs a script that notes the call. `own` is self-signed, and `issued` is signed by `maker`. */
async function lighttpd() {
  const dir = scratch();
  const openssl = (line) => must(["openssl", ...line.split(" ")], {}, { cwd: dir });
  const create = (name, more = "") =>
    openssl(
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`,
    );
  await create("own");
  await create("maker");
  await create(
    "issued",
    " -CA maker.pem -CAkey maker.key -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE",
  );
  await openssl("x509 -in own.pem -outform DER -out own.der");
  const ports = { plain: await freePort(), own: await freePort(), issued: await freePort() };
  const guard = (path, method, more = "") =>
    `"/do.sh/${path}" => ("method" => "${method}", "realm" => "Küche, 1", "require" => "valid-user"${more})`;
  const tls = (name) =>
    `$SERVER["socket"] == "127.0.0.1:${ports[name]}" { ssl.engine = "enable"\nssl.pemfile = "${dir}/${name}.pem"\nssl.privkey = "${dir}/${name}.key" }`;
  writeFileSync(join(dir, "users"), `jürgen:${PASSWORD}\n`);
  writeFileSync(join(dir, "calls"), "");
  writeFileSync(
    join(dir, "do.sh"),
    `echo "$REQUEST_METHOD $PATH_INFO $(cat)" >>calls; printf 'Content-Type: text/plain\\n\\ndone %s' "$AUTH_TYPE"`,
  );
  writeFileSync(
    join(dir, "config"),
    `server.modules = ("mod_auth", "mod_authn_file", "mod_cgi", "mod_openssl")
    server.document-root = "${dir}"
    server.bind = "127.0.0.1"
    server.port = ${ports.plain}
    cgi.assign = (".sh" => "/bin/sh")
    auth.backend = "plain"
    auth.backend.plain.userfile = "${dir}/users"
    auth.require = (
      ${guard("basic", "basic")},
      ${guard("md5", "digest")},
      ${guard("sha256", "digest", ', "algorithm" => "SHA-256"')},
      ${guard("sha512", "digest", ', "algorithm" => "SHA-512-256"')},
      ${guard("several", "digest", ', "algorithm" => "MD5|SHA-256"')}
    )
    ${tls("own")}
    ${tls("issued")}\n`,
  );
  await launch(["/usr/sbin/lighttpd", "-D", "-f", join(dir, "config")]).match(/server started/);
  return { dir, ports, calls: () => readFileSync(join(dir, "calls"), "utf8").split("\n").slice(0, -1) };
}

test("a login works as the server asks, and the request is performed once", async () => {
  const { ports, calls } = await lighttpd();
  const address = `127.0.0.1:${ports.plain}/do.sh/$1?room=k%C3%BC,che`;
  const bot = await rig(
    http("auth", `url = "http://${address}", body = "on", ${AUTH}`, ANY) +
      http("url", `url = "http://jürgen:\${PASS}@${address}", method = "PUT", body = "off"`, ANY) +
      http("wrong", `url = "http://${address}", body = "no", auth = { user = "jürgen", password = "wrong" }`, ANY),
    { env: { PASS: PASSWORD } },
  );
  const paths = ["basic", "md5", "sha256", "sha512", "several"];
  for (const path of paths) {
    for (const name of ["auth", "url"])
      expect(await bot.ask(`/${name} <${path}>`), path).toBe(path === "basic" ? "done Basic" : "done Digest");
    expect(await bot.ask(`/wrong <${path}>`)).toContain("Failed: HTTP 401");
  }
  expect(calls()).toEqual(paths.flatMap((path) => [`POST /${path} on`, `PUT /${path} off`]));
});

test("a certificate is trusted by the request that names it, and by no other", async () => {
  const { dir, ports, calls } = await lighttpd();
  const at = (host, name) => `https://${host}:${ports[name]}/do.sh`;
  const [own, issued] = [at("127.0.0.1", "own"), at("127.0.0.1", "issued")];
  const front = await webServer({
    "/same": [302, { location: own }],
    "/other": [302, { location: at("localhost", "issued") }],
  });
  const cases = [
    [own, `ca = "${dir}/own.pem"`, "done"],
    [own, "", "name the file in the request's ca"],
    [own, `ca = "${dir}/own.der"`, "done"],
    [`${own}/md5`, `ca = "${dir}/own.pem", ${AUTH}`, "done Digest"],
    [own, `ca = "${dir}/maker.pem"`, "does not vouch"],
    [own, "insecure = true", "done"],
    [own, "insecure = false", "self-signed"],
    [issued, `ca = "${dir}/issued.pem"`, "done"],
    [at("localhost", "issued"), `ca = "${dir}/maker.pem"`, "done"],
    [issued, `ca = "${dir}/maker.pem"`, "does not match"],
    [`${front.url}/same`, 'ca = "beside.pem"', "done"],
    [`${front.url}/other`, `ca = "${dir}/maker.pem"`, "done"],
    [`${front.url}/other`, "insecure = true", "unable to verify"],
  ];
  const toml = cases.map(([url, more], n) => http(`c${n}`, [`url = "${url}"`, more].filter(Boolean).join(", ")));
  const bot = await rig(toml.join(""), { env: { PASS: PASSWORD }, start: false });
  writeFileSync(join(bot.dir, "beside.pem"), readFileSync(join(dir, "own.pem")));
  await bot.start();
  for (const [n, [url, more, expected]] of cases.entries())
    expect(await bot.ask(`/c${n}`), `${url} ${more}`).toContain(expected);
  expect(calls()).toHaveLength(cases.filter((row) => row[2].startsWith("done")).length);
});

test("the built bot does both", async () => {
  const { dir, ports } = await lighttpd();
  const s = await stage(http("x", `url = "https://127.0.0.1:${ports.own}/do.sh/md5", ca = "${dir}/own.pem", ${AUTH}`));
  await startBuiltBot({ ...s.env, PASS: PASSWORD });
  s.world.say("/x");
  await expect.poll(() => s.texts()).toEqual(["done Digest"]);
});
