// A module of its own, so that the bundler makes the engine a chunk that loads on demand.
export { RRegex } from "rregex";
