// Runs one test in a realm of its own. The runtime is loaded into that realm too, so it meets whatever the test does
// to the built-in objects.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import vm from "node:vm";

/** @typedef {{ file: string, isModule: boolean, isAsync: boolean, harness: string[], throws: string | undefined }} Test */

const TIMEOUT = { timeout: 10_000 };
const RUNTIME = createRequire(import.meta.url).resolve("weftwork/runtime");
const OBSERVER = new vm.Script(`(() => {
  const observer = { runs: 0, observe(jp) { if (jp.args.length >= 0) observer.runs++; }, pass(jp) { observer.runs++; return jp.proceed(); } };
  return observer;
})()`);

/** @type {Map<string, vm.Script>} */
const scripts = new Map();

/**
 * @param {string} file
 * @param {(text: string) => string} [wrap]
 */
function scriptOf(file, wrap = (text) => text) {
  const script = scripts.get(file) ?? new vm.Script(wrap(fs.readFileSync(file, "utf8")));
  scripts.set(file, script);
  return script;
}

/**
 * @param {string} file
 * @param {vm.Context} context
 * @returns {Record<string, unknown>}
 */
function requireIn(file, context) {
  /** @type {Record<string, unknown>} */
  const exports = {};
  const run = scriptOf(file, (text) => `(function (exports, require) { ${text}\n})`).runInContext(context);
  run(exports, (/** @type {string} */ name) => requireIn(path.join(path.dirname(file), name), context));
  return exports;
}

/**
 * @param {string} code
 * @param {Test} test
 * @returns {Promise<{ failure?: string, runs: number }>}
 */
export async function runInRealm(code, test) {
  let printed = "";
  const context = vm.createContext({ print: (/** @type {string} */ text) => (printed += text) });
  /** @type {Record<string, Record<string, unknown>>} */
  const packages = { "weftwork/runtime": requireIn(RUNTIME, context), observer: OBSERVER.runInContext(context) };
  context.require = (/** @type {string} */ name) => packages[name];
  context.$262 = {
    global: vm.runInContext("this", context),
    evalScript: (/** @type {string} */ text) => vm.runInContext(text, context),
  };

  let failure;
  try {
    for (const file of test.harness) scriptOf(file).runInContext(context);
    await evaluate(code, test, context, packages);
    for (let turn = 0; test.isAsync && printed === "" && turn < 50; turn++) await nextTurn();
    if (test.throws) failure = `expected a ${test.throws}`;
    else if (test.isAsync && printed !== "Test262:AsyncTestComplete") failure = printed || "never completed";
  } catch (error) {
    const { constructor, message } = Object(error);
    if (constructor?.name !== test.throws) failure = `${constructor?.name}: ${message}`;
  }
  return { failure: failure?.split("\n")[0], runs: Number(packages.observer?.runs) };
}

/**
 * What a test imports is not woven.
 * @param {string} code
 * @param {Test} test
 * @param {vm.Context} context
 * @param {Record<string, Record<string, unknown>>} packages
 */
async function evaluate(code, test, context, packages) {
  /** @type {Map<string, vm.Module>} */
  const modules = new Map();
  /** @param {string} specifier */
  const find = (specifier) => {
    const exports = packages[specifier];
    const file = path.resolve(path.dirname(test.file), specifier);
    const create = () =>
      exports
        ? new vm.SyntheticModule(
            Object.keys(exports),
            function () {
              for (const [name, value] of Object.entries(exports)) this.setExport(name, value);
            },
            { context },
          )
        : new vm.SourceTextModule(file === test.file ? code : fs.readFileSync(file, "utf8"), {
            context,
            importModuleDynamically: load,
          });
    const module = modules.get(file) ?? create();
    modules.set(file, module);
    return module;
  };
  /**
   * @param {string} specifier
   * @returns {Promise<vm.Module>}
   */
  async function load(specifier) {
    const module = find(specifier);
    if (module.status === "unlinked") await module.link(find);
    if (module.status === "linked") await module.evaluate(TIMEOUT);
    return module;
  }
  if (test.isModule) await load(test.file);
  else new vm.Script(code, { importModuleDynamically: load }).runInContext(context, TIMEOUT);
}
