import * as fc from "fast-check";
import { expect, test } from "vitest";
import { toTstamp } from "./time.ts";

test("a tstamp is the ISO time with a space, and without the zone", async () => {
  const times = fc.oneof(fc.integer({ min: 0, max: 4e12 }), fc.integer({ min: -8e15, max: 8e15 }));
  const check = (ms) => void expect(`${toTstamp(ms).replace(" ", "T")}Z`).toBe(new Date(ms).toISOString());
  await fc.assert(fc.property(times, check), { seed: 1, numRuns: 500 });
});
