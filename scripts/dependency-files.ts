// Copies to the folder in the first argument what decides the installed packages, and nothing else. An image's build
// installs from that folder, so a new version number or script does not make it download them again.
import { cpSync, globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const [target = ""] = process.argv.slice(2);
const DECIDING = /^(name|packageManager)$|dependencies/i;

for (const file of globSync(["package.json", "scripts/package.json", "{services,packages}/*/package.json"])) {
  const fields = Object.entries(JSON.parse(readFileSync(file, "utf8"))).filter(([key]) => DECIDING.test(key));
  mkdirSync(dirname(join(target, file)), { recursive: true });
  writeFileSync(join(target, file), JSON.stringify(Object.fromEntries(fields)));
}
for (const file of ["pnpm-lock.yaml", "pnpm-workspace.yaml"]) cpSync(file, join(target, file));
