import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // A worker mostly waits for a process that it has started, so the default of one core fewer would leave that idle.
    maxWorkers: "100%",
    // The tests run real compilers, which takes a while on a small machine.
    testTimeout: 180_000,
    hookTimeout: 600_000,
    // No test uses the network, and Node takes twice as long to start if it has certificates to load.
    env: { NODE_EXTRA_CA_CERTS: "" },
    projects: [
      // These share their workers, so that Babel is loaded and warmed once.
      {
        extends: true,
        test: {
          name: "weaving",
          include: ["test/*.test.js", "test/{builds,guards,matching,tools}/*.test.js"],
          isolate: false,
        },
      },
      // The ready-made aspects keep their settings for a whole process.
      {
        extends: true,
        test: {
          name: "aspects",
          include: ["test/aspects/*.test.js"],
          // For the tests that import the aspects' source, which is in a package of another name.
          alias: [{ find: /^weftwork$/, replacement: fileURLToPath(new URL("dist/index.js", import.meta.url)) }],
        },
      },
    ],
  },
});
