// Builds the working directory once, and prints how many places are woven. Usage: cold-build.mjs HOST PLUGIN [maps]
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const [host = "", plugin = "", maps = ""] = process.argv.slice(2);
const sourcemap = maps !== "";

/** @param {object} idle A plugin that passes each file through. */
async function plugins(idle = {}) {
  if (plugin === "") return [];
  return [plugin === "idle" ? { name: "idle", ...idle } : (await import(plugin)).default()];
}

/** @param {string} name @param {object} options */
function compileEach(name, options) {
  const { transformSync } = createRequire(import.meta.url)(name);
  const files = fs.readdirSync("src", { recursive: true, encoding: "utf8" }).filter((it) => it.endsWith(".ts"));
  const compile = (/** @type {string} */ filename) =>
    transformSync(fs.readFileSync(filename, "utf8"), { ...options, filename }).code;
  return files.map((it) => compile(path.resolve("src", it))).join("");
}

/** @type {Record<string, () => Promise<string> | string>} */
const HOSTS = {
  async esbuild() {
    const load = (/** @type {{ path: string }} */ file) => ({
      contents: fs.readFileSync(file.path, "utf8"),
      loader: "ts",
    });
    /** @param {{ onLoad(options: object, callback: typeof load): void }} build */
    const setup = (build) => build.onLoad({ filter: /\.ts$/ }, load);
    const options = { entryPoints: ["all.ts"], bundle: true, format: "esm", outfile: "out.js", logLevel: "error" };
    await (await import(host)).build({ ...options, sourcemap, plugins: await plugins({ setup }) });
    return fs.readFileSync("out.js", "utf8");
  },
  async rolldown() {
    const transform = (/** @type {string} */ code) => ({ code, map: null });
    // rxjs passes types on with no `type` modifier.
    const options = {
      input: "all.ts",
      output: { file: "out.js", sourcemap },
      shimMissingExports: true,
      logLevel: "silent",
    };
    await (await import(host)).build({ ...options, plugins: await plugins({ transform }) });
    return fs.readFileSync("out.js", "utf8");
  },
  async vite() {
    const build = { lib: { entry: "all.ts", formats: ["es"], fileName: "out" }, minify: false, sourcemap };
    await (await import(host)).build({ configFile: false, logLevel: "error", build, plugins: await plugins() });
    return fs.readFileSync("dist/out.js", "utf8");
  },
  swc() {
    // That coverage plugin panics on an overload, so it gets the code once the types are gone.
    const experimental = { runPluginFirst: !plugin.includes("coverage"), plugins: plugin ? [[plugin, {}]] : [] };
    const jsc = { target: "esnext", parser: { syntax: "typescript" }, experimental };
    return compileEach("@swc/core", { swcrc: false, jsc });
  },
  babel() {
    const plugins = plugin ? [[plugin, plugin.includes("istanbul") ? { extension: [".ts"] } : {}]] : [];
    return compileEach("@babel/core", { configFile: false, babelrc: false, presets: ["@babel/typescript"], plugins });
  },
};

const output = (await HOSTS[host]?.()) ?? "";
console.log(output.match(/new _?\w*JoinPoint[\w$]*\(/g)?.length ?? 0);
