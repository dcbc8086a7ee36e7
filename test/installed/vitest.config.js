import { defineConfig } from "vitest/config";

// These tests install from the npm registry, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/installed/*.test.js"],
    // Packing builds `dist` anew, under the other tests.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
