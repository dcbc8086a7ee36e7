import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/*.test.js", "test/{aspects,builds,guards}/*.test.js"],
    // The tests run real compilers in processes of their own, which takes a while on a small machine.
    testTimeout: 180_000,
    hookTimeout: 600_000,
  },
});
