// V8's compiled form of a service's bundle, which the build makes by running the service once. It lies beside the code,
// so it is no easier to tamper with. V8 ignores it on another version of Node or another kind of CPU.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";

/** Loads the file as `require` would, so that a later `require` finds it loaded. With `save`, the exit writes its cache. */
export function preload(path: string, save: boolean): void {
  const cache = `${path}.cache`;
  if (!save && !existsSync(cache)) return;
  // The larger first, and both as bytes: after freeing a large block, malloc keeps others of that size. It saves 1 MB.
  const cachedData = save ? undefined : readFileSync(cache);
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path)}\n})`;
  const script = new Script(source, { filename: path, cachedData });
  const [load, module] = [createRequire(path), new Module(path)];
  script.runInThisContext()(module.exports, load, module, path, dirname(path));
  load.cache[path] = Object.assign(module, { filename: path, loaded: true });
  if (save) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
}
