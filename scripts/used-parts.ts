/**
 * For each of these packages, the inner files that the bundle takes from it. They are CommonJS, which the bundler cannot
 * trim, and whole they cost each start 9 MB and about 75 ms of CPU.
 */
export const USED_PARTS: Record<string, Record<string, string>> = {
  grammy: { "core/api.js": "Api", "core/error.js": "GrammyError, HttpError", "types.js": "InputFile" },
  "@grammyjs/runner": { "runner.js": "createRunner", "sink.js": "createConcurrentSink", "source.js": "createSource" },
  // The bot gives grammY a transport of its own.
  "node-fetch": {},
};
