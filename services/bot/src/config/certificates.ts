import { readFileSync, statSync } from "node:fs";
import { codeOf, messageOf } from "@telerun/shared/errors";

const MAX_BYTES = 1024 * 1024;

/** The certificates in a PEM or DER file, each as PEM; or what is wrong with the file. */
export function readCertificates(path: string): string[] | string {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MAX_BYTES)
      return `must be a certificate file of up to 1 MB, and ${path} is not`;
    bytes = readFileSync(path);
  } catch (error) {
    return codeOf(error) === "ENOENT"
      ? `names ${path}, which does not exist. Save the server's certificate there`
      : `cannot be read: ${messageOf(error)}`;
  }
  const { X509Certificate } = process.getBuiltinModule("node:crypto");
  const blocks = bytes.toString().match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [bytes];
  try {
    return blocks.map((block) => new X509Certificate(block).toString());
  } catch {
    return `names ${path}, which holds no certificate. It must be PEM ("BEGIN CERTIFICATE") or DER, and not the key`;
  }
}
