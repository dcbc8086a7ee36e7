// What Node's hooks cost a program that has nothing to weave in most of its files.
import { lowestOf, printTable, scratch } from "./harness.mjs";

const FILES = 1000;
const IDLE_HOOKS = `export const resolve = (specifier, context, next) => next(specifier, context);
export const load = (url, context, next) => next(url, context);`;

/**
 * An ES module in `src` that imports the files of `folder`, and prints whether it is woven.
 * @param {string} folder
 */
function program(folder) {
  const names = Array.from({ length: FILES }, (_, n) => `${folder}/part${n}.js`);
  const functions = Array.from({ length: 10 }, (_, n) => `export function add${n}(a, b) { return a + b + ${n}; }`);
  const imports = names.map((name) => `import "../${name}";`);
  return scratch({
    ...Object.fromEntries(names.map((name) => [name, functions.join("\n")])),
    [`${folder}/package.json`]: { type: "module" },
    "weftwork.config.json": {
      include: ["src/**"],
      aspects: [{ module: "./aspects.js", advice: [{ before: "execution(* start())", use: "observe" }] }],
    },
    "aspects.js": 'export const observe = () => console.log("woven");',
    "src/main.js": [...imports, "function start() {}", "start();"].join("\n"),
    "idle.js": 'import { register } from "node:module";\nregister("./idle-hooks.js", import.meta.url);',
    "idle-hooks.js": IDLE_HOOKS,
  });
}

/**
 * @param {import("./harness.mjs").Scratch} project
 * @param {string[]} flags
 * @param {string} expected What the program must print.
 * @returns {() => number}
 */
function timeStart(project, flags, expected) {
  return () => {
    const start = performance.now();
    const printed = project.node(...flags, "src/main.js");
    if (printed !== expected) throw new Error(`node ${flags.join(" ")} printed: ${printed}`);
    return performance.now() - start;
  };
}

export function benchRuledOut() {
  const own = program("src/parts");
  const dependent = program("node_modules/parts");
  const register = ["--import", "weftwork/register"];
  const [plain, idle, included, plainDependent, dependencies] = lowestOf([
    timeStart(own, [], ""),
    timeStart(own, ["--import", "./idle.js"], ""),
    timeStart(own, register, "woven\n"),
    timeStart(dependent, [], ""),
    timeStart(dependent, register, "woven\n"),
  ]);
  printTable("1,000 ES modules with no advice, beside Node with no hooks", "ms", [
    ["hooks of `module.register` that do nothing", plain, idle],
    ["`weftwork/register`, included files", plain, included],
    ["`weftwork/register`, files of a dependency", plainDependent, dependencies],
  ]);
}
