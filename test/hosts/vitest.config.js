import { defineConfig } from "vitest/config";

// These tests install some 2,000 packages from the npm registry, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/hosts/*.test.js"],
    globalSetup: "test/hosts/install.js",
    maxWorkers: 2,
    testTimeout: 600_000,
  },
});
