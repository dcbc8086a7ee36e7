// Compiles and runs a batch of tests: unwoven, then woven with each set of advice.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { root } from "../root.mjs";
import { runInRealm } from "./realm.mjs";

const load = createRequire(import.meta.url);
const [checkout = "", compiler] = process.argv.slice(2);

const EVERYTHING =
  "execution(* *(..)) || execution(new(..)) || execution(get * *(..)) || execution(set * *(..)) || " +
  "call(* *(..)) || call(new(..)) || get(* *) || set(* *) || local(*)";
const OBSERVERS = [
  { before: `${EVERYTHING} || handler(*)`, use: "observe" },
  { after: `${EVERYTHING} || staticinitialization(*)`, use: "observe" },
  { afterReturning: EVERYTHING, use: "observe" },
  { afterThrowing: EVERYTHING, use: "observe" },
];
/** Each takes another shape in the woven code. */
const ADVICE_SETS = {
  before: OBSERVERS.slice(0, 1),
  after: OBSERVERS,
  around: [{ around: EVERYTHING, use: "pass" }, ...OBSERVERS],
};

/**
 * @param {string} source
 * @param {boolean} isModule
 * @param {object[]} [advice]
 * @returns {string}
 */
function compile(source, isModule, advice) {
  const filename = isModule ? "test.mjs" : "test.cjs";
  const config = { aspects: [{ module: "observer", advice }] };
  if (compiler === "text") {
    const woven = advice && load("weftwork/transform").weaveSource(source, { filename, config, warn() {} });
    return woven?.code ?? source;
  }
  if (compiler === "babel") {
    const plugins = advice ? [[load("weftwork/babel"), config]] : [];
    const options = { filename, configFile: false, babelrc: false, browserslistConfigFile: false, comments: false };
    return load("@babel/core").transformSync(source, {
      ...options,
      sourceType: isModule ? "module" : "script",
      plugins,
    }).code;
  }
  const plugins = advice ? [[load.resolve("weftwork/swc"), config]] : [];
  const experimental = { runPluginFirst: true, cacheRoot: path.join(root, "node_modules/.cache/swc"), plugins };
  return load("@swc/core").transformSync(source, {
    filename,
    swcrc: false,
    isModule,
    jsc: { target: "esnext", experimental },
  }).code;
}

/**
 * @param {string} name
 * @returns {Promise<import("./index.mjs").Result[]>}
 */
async function check(name) {
  const file = path.join(checkout, "test", name);
  const text = fs.readFileSync(file, "utf8");
  const header = /\/\*---([^]*?)---\*\//.exec(text)?.[1] ?? "";
  /** @param {string} key */
  const list = (key) => new RegExp(`^${key}: *\\[(.*)\\]`, "m").exec(header)?.[1]?.split(/, */) ?? [];
  // These must not compile, so there is nothing to weave.
  if (/phase: *(parse|resolution)/.test(header)) return [];

  const flags = list("flags");
  const [isModule, isAsync] = [flags.includes("module"), flags.includes("async")];
  const includes = ["assert.js", "sta.js", ...(isAsync ? ["doneprintHandle.js"] : []), ...list("includes")];
  const test = {
    file,
    isModule,
    isAsync,
    harness: includes.map((include) => path.join(checkout, "harness", include)),
    throws: /^ +type: *(\w+)/m.exec(header)?.[1],
  };
  const only = isModule
    ? "module"
    : flags.includes("onlyStrict")
      ? "strict"
      : /noStrict|raw/.test(String(flags)) && "sloppy";
  const results = [];
  for (const mode of only ? [only] : ["sloppy", "strict"])
    results.push({ name, mode, ...(await compare(mode === "strict" ? `"use strict";\n${text}` : text, test)) });
  return results;
}

/**
 * @param {string} source
 * @param {import("./realm.mjs").Test} test
 */
async function compare(source, test) {
  /** @param {object[]} [advice] */
  const attempt = async (advice) => {
    try {
      return await runInRealm(compile(source, test.isModule, advice), test);
    } catch (error) {
      return { failure: `does not compile: ${String(error).trim().split("\n")[0]}`, runs: 0 };
    }
  };
  if ((await attempt()).failure) return { passesUnwoven: false };
  let isAdvised = false;
  for (const [set, advice] of Object.entries(ADVICE_SETS)) {
    const { failure, runs } = await attempt(advice);
    isAdvised ||= runs > 0;
    if (failure) return { passesUnwoven: true, isAdvised, failure: `[${set}] ${failure}` };
  }
  return { passesUnwoven: true, isAdvised };
}

// Tests leave rejections unhandled on purpose.
process.on("unhandledRejection", () => {});
process.once("message", async (batch) => {
  const results = [];
  for (const name of /** @type {string[]} */ (batch)) results.push(...(await check(name)));
  process.send?.(results, () => process.disconnect());
});
