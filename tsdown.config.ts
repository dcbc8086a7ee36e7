// Bundles the private workspace packages into the one published package.
import { defineConfig, type UserConfig } from "tsdown";

const shared: UserConfig = {
  target: "node20",
  fixedExtension: false,
  hash: false,
  logLevel: "warn",
  checks: { pluginTimings: false },
  // The engine leaves files that start with this alone, wherever they lie.
  banner: { js: "/*! weftwork */" },
};

export default defineConfig([
  {
    ...shared,
    entry: { index: "packages/api/src/index.ts", runtime: "packages/runtime/src/index.ts" },
    platform: "neutral",
    format: ["esm", "cjs"],
    dts: true,
    outputOptions: (options, format) => ({
      ...options,
      // A sloppy runtime would turn a missing `this` into the global object.
      strict: true,
      chunkFileNames: `shared-[name].${format === "cjs" ? "cjs" : "js"}`,
    }),
  },
  { ...shared, entry: { babel: "packages/babel-plugin/src/plugin.ts" }, format: ["esm", "cjs"], dts: true },
  {
    ...shared,
    entry: { cli: "packages/cli/src/main.ts", "import-hooks": "packages/cli/src/import-hooks.ts" },
    dts: false,
  },
]);
