// The same sources as in the root package, under this package's name.
import path from "node:path";
import { defineConfig } from "tsdown";
import { runtimeBuilds } from "../../tsdown.config.ts";

const outDir = path.join(import.meta.dirname, "dist");

export default defineConfig(
  runtimeBuilds("weftwork-runtime").map((build) => ({
    ...build,
    cwd: path.join(import.meta.dirname, "../.."),
    outDir,
    // Installed whole, it would be twice the size of all the rest.
    deps: { ...build.deps, alwaysBundle: ["cockatiel"], onlyBundle: false },
    inputOptions: { resolve: { mainFields: ["module", "main"] } },
    copy: [{ from: "node_modules/cockatiel/LICENSE", to: path.join(outDir, "cockatiel") }],
  })),
);
