// Checks calls against @gramio/types, a description of the Bot API that shares nothing with grammY or the sandbox.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.filename);
const MODULES = join(import.meta.dirname, "../../node_modules");
const TYPES = join(MODULES, "@gramio/types");

/** Generating takes seconds, so the result is kept for each version of the description. */
function loadSchema() {
  const { version } = JSON.parse(readFileSync(join(TYPES, "package.json"), "utf8"));
  const cache = join(MODULES, `.cache/bot-api-${version}.json`);
  if (!existsSync(cache)) {
    const options = { path: join(TYPES, "out/params.d.ts"), skipTypeCheck: true, jsDoc: "none" };
    const schema = require("ts-json-schema-generator").createGenerator(options).createSchema("*");
    mkdirSync(dirname(cache), { recursive: true });
    writeFileSync(`${cache}.${process.pid}`, JSON.stringify(schema));
    renameSync(`${cache}.${process.pid}`, cache);
  }
  return JSON.parse(readFileSync(cache, "utf8"));
}

const schema = loadSchema();
const ajv = new (require("ajv"))({ strict: false, validateSchema: false, code: { optimize: false } });
ajv.addSchema(schema, "api");
const METHODS = readFileSync(join(TYPES, "out/methods.d.ts"), "utf8");

/** What is wrong with a call, if anything. `upload` is the sandbox's own field, for the part that holds a file. */
export function faultOf(method, { upload: _, ...params }) {
  if (!new RegExp(`^\\s+${method}:`, "m").test(METHODS)) return `there is no method ${method}`;
  const name = `${method[0].toUpperCase()}${method.slice(1)}Params`;
  if (!schema.definitions[name]) return Object.keys(params).length > 0 ? `${method} takes nothing` : undefined;
  // In a form every field is text.
  if (params.disable_notification === "true") params.disable_notification = true;
  const validate = ajv.getSchema(`api#/definitions/${name}`);
  return validate(params) ? undefined : `${method} ${JSON.stringify(params)}: ${ajv.errorsText(validate.errors)}`;
}
