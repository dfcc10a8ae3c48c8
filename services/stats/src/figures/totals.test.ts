import { openEmpty } from "@telerun/shared/database";
import { STATUSES } from "@telerun/shared/outcome";
import { parseTstamp, toTstamp } from "@telerun/shared/time";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { insertRow } from "../../../../test/support/history.ts";
import { WINDOWS } from "../shapes.ts";
import { series } from "./series.ts";
import { startOf, totals } from "./totals.ts";

const NOW = Date.parse("2026-12-21T16:22:10Z");
// Seconds before now: anywhere in years, and crowded around each window's edge.
const age = fc.oneof(
  fc.integer({ min: -90_000, max: 1e8 }),
  fc
    .tuple(
      fc.constantFrom(0, 3600, 86_400, 604_800, 2_592_000),
      fc.oneof(fc.integer({ min: -1, max: 1 }), fc.integer({ min: -4000, max: 4000 })),
    )
    .map(([a, b]) => a + b),
);
const row = fc.record({
  command: fc.constantFrom("/a", "/b", '/"c'),
  userid: fc.constantFrom(1, 2, null),
  status: fc.integer({ min: 0, max: 4 }),
  reason: fc.constantFrom(null, null, "unknown"),
  known: fc.constantFrom(1, 1, 0),
  duration_ms: fc.option(fc.oneof(fc.nat(50), fc.nat(1e7))),
  tstamp: fc
    .tuple(age, fc.constantFrom(19, 23))
    .map(([seconds, length]) => toTstamp(NOW - seconds * 1000).slice(0, length)),
});
const steps = fc.array(fc.tuple(fc.constantFrom("insert", "insert", "insert", "update", "delete"), row, fc.nat(20)), {
  maxLength: 60,
  size: "max",
});
const KEYS = {
  all: () => "",
  command: (item) => (item.known === 0 || item.reason === "unknown" ? "unknown" : item.command),
  user: (item) => String(item.userid ?? ""),
};

function expectAgreement(db, window) {
  const since = startOf(window, NOW);
  const rows = db.$client
    .prepare("SELECT * FROM history")
    .all()
    .filter(({ tstamp }) => since === undefined || parseTstamp(tstamp) >= since * 1000);
  const counts = (group) =>
    Object.fromEntries(STATUSES.map((word, code) => [word, group.filter(({ status }) => status === code).length]));
  for (const [kind, keyOf] of Object.entries(KEYS)) {
    const [groups, tallies] = [Map.groupBy(rows, keyOf), totals(db, kind, since)];
    expect([...tallies.keys()].sort()).toEqual([...groups.keys()].sort());
    for (const [key, group] of groups) {
      const { by_status, duration_ms } = tallies.get(key).figures();
      expect(by_status).toEqual(counts(group));
      const sorted = group.flatMap((item) => item.duration_ms ?? []).sort((a, b) => a - b);
      for (const [name, share] of [
        ["p50", 0.5],
        ["p95", 0.95],
      ]) {
        const exact = sorted[Math.ceil(share * sorted.length) - 1];
        if (exact === undefined) expect(duration_ms[name]).toBeNull();
        else expect(Math.abs(duration_ms[name] - exact)).toBeLessThanOrEqual(Math.max(0.28 * exact, 1));
      }
    }
  }
  const points = series(db, window, NOW);
  const place = ({ tstamp }) => points.findLastIndex(({ start }) => Date.parse(start) <= parseTstamp(tstamp));
  expect(points).toEqual(
    points.map(({ start }, index) => ({ start, ...counts(rows.filter((item) => place(item) === index)) })),
  );
  expect(rows.every((item) => place(item) >= 0)).toBe(true);
}

test("after any inserts, updates and deletes, the summaries agree with a plain count", async () => {
  const holds = (changes) => {
    const db = openEmpty();
    const sqlite = db.$client;
    for (const [change, fields, id] of changes) {
      if (change === "insert") insertRow(sqlite, fields);
      else if (change === "delete") sqlite.prepare("DELETE FROM history WHERE id = ?").run(id);
      else
        sqlite
          .prepare(`UPDATE history SET ${Object.keys(fields).map((name) => `${name} = @${name}`)} WHERE id = ${id}`)
          .run(fields);
    }
    for (const window of WINDOWS) expectAgreement(db, window);
    expect(sqlite.exec("DELETE FROM history").prepare("SELECT * FROM summaries WHERE span >= 0").all()).toEqual([]);
    sqlite.close();
  };
  await fc.assert(fc.property(steps, holds), { seed: 1, numRuns: 100 });
});
