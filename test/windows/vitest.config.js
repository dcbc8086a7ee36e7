import { defineConfig } from "vitest/config";

// These tests install from the npm registry, and need Windows or Wine, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/windows/*.test.js"],
    globalSetup: "test/windows/install.js",
    maxWorkers: 2,
    testTimeout: 300_000,
  },
});
