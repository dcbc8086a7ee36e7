// Prints the milliseconds of the fastest of several passes over `src`. Usage: time-build.mjs babel|swc PLUGINS_AS_JSON
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { root } from "../root.mjs";

const load = createRequire(import.meta.url);
const [compiler, json = "[]"] = process.argv.slice(2);
const plugins = JSON.parse(json);
const files = fs
  .readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => ({ filename: path.resolve("src", name), source: fs.readFileSync(path.join("src", name), "utf8") }));

// That coverage plugin panics on an overload, so it gets the code once the types are gone.
const runPluginFirst = !json.includes("swc_plugin_coverage");
const experimental = { runPluginFirst, cacheRoot: path.join(root, "node_modules/.cache/swc"), plugins };
const options =
  compiler === "babel"
    ? { configFile: false, babelrc: false, presets: [load.resolve("@babel/preset-typescript")], plugins }
    : { swcrc: false, jsc: { target: "esnext", parser: { syntax: "typescript" }, experimental } };
const { transformSync } = load(compiler === "babel" ? "@babel/core" : "@swc/core");

let best = Infinity;
// Babel, and the engine's Wasm under it, take some passes to be optimised.
for (let pass = 0; pass < (compiler === "babel" ? 12 : 6); pass++) {
  const start = performance.now();
  for (const { filename, source } of files) transformSync(source, { ...options, filename });
  best = Math.min(best, performance.now() - start);
}
console.log(best);
