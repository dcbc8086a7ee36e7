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

const chunksNamed = (prefix: string, format: string): string => `${prefix}-[name].${format === "cjs" ? "cjs" : "js"}`;
const HOSTS = ["vite", "rollup", "rolldown", "esbuild", "webpack", "rspack", "next", "jest", "nest", "bun", "metro"];

const tools = {
  babel: "packages/babel-plugin/src/plugin.ts",
  transform: "packages/hosts/src/transform/index.ts",
  testing: "packages/testing/src/index.ts",
  ...Object.fromEntries(HOSTS.map((name) => [name, `packages/hosts/src/${name}/index.ts`])),
  loader: "packages/hosts/src/webpack/loader.ts",
  "jest-transformer": "packages/hosts/src/jest/transformer.ts",
  "jest-dependencies": "packages/hosts/src/jest/dependencies.ts",
};

/** Each file that a process loads delays its start, and these are always needed together. */
const groups = [
  { name: "engine", test: /packages.engine.src/, priority: 1 },
  { name: "driver", test: /packages.(files|syntax|modules|components|type-index|config|survey|project).src/ },
];

const FOR_EVERY_HOST =
  /packages.((engine|files|syntax|modules|components|type-index|config|survey|project).src|hosts.src.(bundler|report)).*(?<!\.d)\.ts$/;

/** What a running program needs. `name` is that of the package that is being built. */
export const runtimeBuilds = (name: string): UserConfig[] => [
  {
    ...shared,
    entry: { index: "packages/api/src/index.ts", runtime: "packages/runtime/src/index.ts" },
    platform: "neutral",
    format: ["esm", "cjs"],
    dts: true,
    // A sloppy runtime would turn a missing `this` into the global object.
    outputOptions: (options, format) => ({ ...options, strict: true, chunkFileNames: chunksNamed("shared", format) }),
  },
  {
    ...shared,
    entry: {
      aspects: "packages/aspects/src/index.ts",
      "aspects-advice": "packages/aspects/src/advice/index.ts",
      ...Object.fromEntries(
        ["cached", "resilience", "retry", "traced"].map((name) => [
          `aspects-${name}`,
          `packages/aspects/src/advice/${name}.ts`,
        ]),
      ),
    },
    platform: "neutral",
    format: ["esm", "cjs"],
    deps: { neverBundle: ["weftwork"] },
    dts: { eager: true },
    outputOptions: (options, format) => ({
      ...options,
      strict: true,
      paths: { weftwork: name },
      chunkFileNames: chunksNamed("aspects-part", format),
    }),
  },
  {
    ...shared,
    entry: {
      workerd: "packages/runtime/src/workerd.ts",
      "index-workerd": "packages/api/src/for-workerd.ts",
      "runtime-workerd": "packages/runtime/src/for-workerd.ts",
    },
    platform: "neutral",
    dts: false,
    // These only pass on what the first build has.
    plugins: [
      {
        name: "siblings",
        resolveId: (id, importer) =>
          id === "./index.js"
            ? { id: /api.src.[^/\\]+$/.test(importer ?? "") ? id : "./runtime.js", external: true }
            : undefined,
      },
    ],
  },
];

export default defineConfig([
  ...runtimeBuilds("weftwork"),
  {
    ...shared,
    entry: { "register-required": "packages/hosts/src/node/register-required.ts" },
    format: "cjs",
    dts: false,
  },
  {
    ...shared,
    entry: tools,
    format: ["esm", "cjs"],
    dts: { eager: true },
    outputOptions: (options, format) => ({
      ...options,
      strict: true,
      codeSplitting: { groups: [{ name: "driver", test: FOR_EVERY_HOST }] },
      chunkFileNames: chunksNamed("tools", format),
    }),
  },
  {
    ...shared,
    entry: {
      cli: "packages/cli/src/main.ts",
      "build-worker": "packages/cli/src/build/worker.ts",
      "import-hooks": "packages/hosts/src/node/import-hooks.ts",
      "register-bun": "packages/hosts/src/bun/register.ts",
      "register-deno": "packages/hosts/src/deno/register.ts",
      register: "packages/hosts/src/node/register.ts",
    },
    dts: false,
    outputOptions: (options, format) => ({
      ...options,
      codeSplitting: { groups },
      chunkFileNames: chunksNamed("cli", format),
    }),
  },
]);
