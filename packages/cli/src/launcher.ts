#!/usr/bin/env node
// Kept to syntax that any Node can parse, so that an old one gets a message and not a crash.
if (Number(process.versions.node.split(".")[0]) < 24) {
  console.error(
    `telerun needs Node 24 or later, and this is Node ${process.versions.node}. Install a newer Node, or use Docker.`,
  );
  process.exit(78);
}
require("./lib/main.js");
