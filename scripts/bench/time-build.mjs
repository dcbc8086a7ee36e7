// Prints the milliseconds of the fastest of several passes over `src`. Usage: time-build.mjs babel|swc [weave]
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { root } from "../root.mjs";

const PASSES = 7;
const load = createRequire(import.meta.url);
const [compiler, weave] = process.argv.slice(2);
const files = fs
  .readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => ({ filename: path.resolve("src", name), source: fs.readFileSync(path.join("src", name), "utf8") }));

const options =
  compiler === "babel"
    ? {
        configFile: false,
        babelrc: false,
        presets: [load.resolve("@babel/preset-typescript")],
        plugins: weave ? ["weftwork/babel"] : [],
      }
    : {
        swcrc: false,
        jsc: {
          target: "esnext",
          parser: { syntax: "typescript" },
          experimental: {
            runPluginFirst: true,
            cacheRoot: path.join(root, "node_modules/.cache/swc"),
            plugins: weave ? [["weftwork/swc", {}]] : [],
          },
        },
      };
const { transformSync } = load(compiler === "babel" ? "@babel/core" : "@swc/core");

let best = Infinity;
for (let pass = 0; pass < PASSES; pass++) {
  const start = performance.now();
  for (const { filename, source } of files) transformSync(source, { ...options, filename });
  best = Math.min(best, performance.now() - start);
}
console.log(best);
