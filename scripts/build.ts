// Bundles everything into dist/, which then needs nothing but Node.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";

process.chdir(join(import.meta.dirname, ".."));
const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };

function resolveFrom(workspace: string, file: string): string {
  return createRequire(join(process.cwd(), workspace, "package.json")).resolve(file);
}

/** `import "node:http"` reads every export, which loads all of undici. Through `require`, exports stay lazy. */
const lazyBuiltins: Plugin = {
  name: "lazy-builtins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:|^[a-z_/]+$/ }, ({ path, kind }) =>
      isBuiltin(path) && kind !== "require-call" ? { path, namespace: "builtin" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)})`,
    }));
  },
};

/** The bot gives grammY its own transport, so node-fetch and its Unicode tables would load for nothing. */
const withoutNodeFetch: Plugin = {
  name: "without-node-fetch",
  setup(bundler) {
    bundler.onResolve({ filter: /^node-fetch$/ }, ({ path }) => ({ path, namespace: "unused" }));
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {}" }));
  },
};

rmSync("dist", { recursive: true, force: true });

const { metafile } = await build({
  metafile: true,
  entryPoints: { "lib/main": "packages/cli/src/main.ts" },
  outdir: "dist",
  chunkNames: "lib/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node24",
  // Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  define: { TELERUN_VERSION: JSON.stringify(version) },
  banner: {
    js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url), __dirname = import.meta.dirname;',
  },
  alias: { rregex: resolveFrom("services/bot", "rregex") },
  plugins: [lazyBuiltins, withoutNodeFetch],
  logLevel: "warning",
});

// Apart from the bundle, so that a Node too old to parse the bundle can still say so.
await build({ entryPoints: { telerun: "packages/cli/src/launcher.ts" }, outdir: "dist", target: "node14" });
chmodSync("dist/telerun.js", 0o755);

for (const [name, folder] of Object.entries({ stats: "services/stats/page", chat: "packages/sandbox/page" })) {
  await build({
    entryPoints: [`${folder}/app.ts`, `${folder}/style.css`, `${folder}/index.html`, `${folder}/icon.svg`],
    outdir: `dist/pages/${name}`,
    loader: { ".html": "copy", ".svg": "copy" },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
  });
}

// The bundled libraries look for these beside dist/lib.
const prebuilds = join(dirname(resolveFrom("packages/shared", "better-sqlite3")), "../prebuilds");
for (const file of readdirSync(prebuilds).filter((name) => !name.startsWith("win32"))) {
  cpSync(join(prebuilds, file), join("dist/prebuilds", file));
}
cpSync(join(dirname(resolveFrom("services/bot", "rregex")), "rregex.wasm"), "dist/lib/rregex.wasm");
cpSync("packages/shared/migrations", "dist/migrations", { recursive: true, filter: (path) => !path.endsWith("meta") });
cpSync("config/config.example.toml", "dist/config.example.toml");
// dist/ is copied into the images without the project's package.json.
writeFileSync("dist/package.json", '{ "type": "module" }\n');

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...bundled].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, string>;
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [`${name} (${license})`, ...files.map((file) => readFileSync(join(folder, file), "utf8"))].join("\n\n");
});
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join("\n\n-----\n\n"));
