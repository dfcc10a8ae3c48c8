import { createRedactor } from "@telerun/shared/redact";
import { expect, test } from "vitest";
import { Output } from "../values/output.ts";
import { transcribe } from "./transcript.ts";

test("a very long line comes in pieces that add up to it, and no cut spares a secret or splits a character", () => {
  const output = new Output(10e6);
  output.stdout.write(Buffer.from("hunter2😀".repeat(200_000)));
  const pieces = [...transcribe(output.sections, createRedactor(["hunter2"]))];
  expect([pieces.length > 2, pieces.every((piece) => piece.isWellFormed())]).toEqual([true, true]);
  expect(pieces.join("") === `${"•••😀".repeat(200_000)}\n`).toBe(true);
});
