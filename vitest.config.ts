import { defineConfig } from "vitest/config";

// Timeouts only end a test that hangs: no test measures speed.
const patience = { testTimeout: 180_000, hookTimeout: 180_000, expect: { poll: { timeout: 60_000, interval: 20 } } };

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      {
        test: {
          name: "unit",
          include: ["{services,packages}/*/src/**/*.test.ts", "test/*.test.ts"],
          // Loading the libraries again for each file would take a third of the time.
          isolate: false,
          ...patience,
        },
      },
      { test: { name: "system", include: ["test/system/*.test.ts"], ...patience } },
    ],
  },
});
