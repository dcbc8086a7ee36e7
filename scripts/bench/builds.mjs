// Build time on rxjs's sources, beside Babel alone and beside an SWC plugin that does nothing.
import fs from "node:fs";
import path from "node:path";
import { cargoWasm } from "../cargo-wasm.mjs";
import { root } from "../root.mjs";
import { lowestOf, peer, printTable, scratch } from "./harness.mjs";

const EVERY = "execution(* *(..)) || execution(new(..))";
const NOTHING = "execution(* NoSuchClass.*(..))";
const NINETY_NINE = Array.from(
  { length: 99 },
  (_, n) =>
    [
      `execution(* Service${n}.*(..))`,
      `execution(public * find${n}*(..)) && within('src/area${n}/**')`,
      `@annotation(Tag${n})`,
    ][n % 3] ?? "",
);

/** @param {string} module @param {...string} pointcuts */
const config = (module, ...pointcuts) => ({
  aspects: [{ module, advice: pointcuts.map((before) => ({ before, use: "observe" })) }],
});

/** @typedef {{ plugin?: [string, object], file?: object }} Case */

/**
 * @template {string} Name
 * @param {string} compiler
 * @param {Record<Name, Case>} cases
 * @returns {Record<Name, number>}
 */
function measure(compiler, cases) {
  const project = scratch({ "aspects.js": "export const observe = () => {};" });
  fs.cpSync(path.join(root, "node_modules/rxjs/src"), path.join(project.folder, "src"), { recursive: true });
  /** @param {Case} given */
  const time =
    ({ file, plugin = file && [`weftwork/${compiler}`, {}] }) =>
    () => {
      project.write({ "weftwork.config.json": file ?? {} });
      return Number(
        project.node(
          path.join(import.meta.dirname, "time-build.mjs"),
          compiler,
          JSON.stringify(plugin ? [plugin] : []),
        ),
      );
    };
  const times = lowestOf(Object.values(cases).map(time), 3);
  return /** @type {Record<Name, number>} */ (
    Object.fromEntries(Object.keys(cases).map((name, n) => [name, times[n]]))
  );
}

const FILES = {
  every: { file: config("./aspects.js", EVERY) },
  nothing: { file: config("./aspects.js", NOTHING) },
  hundred: { file: config("./aspects.js", EVERY, ...NINETY_NINE) },
};

export function benchBuilds() {
  const babel = measure("babel", {
    ...FILES,
    alone: {},
    coverage: { plugin: [peer("babel-plugin-istanbul"), { extension: [".ts"] }] },
  });
  printTable("rxjs under Babel, beside Babel alone", "ms", [
    ["every function advised", babel.alone, babel.every, 1.8],
    ["↳ babel-plugin-istanbul", babel.alone, babel.coverage],
    ["nothing matches", babel.alone, babel.nothing, 1.15],
    ["100 pointcuts, beside 1", babel.every, babel.hundred, 1.5],
  ]);

  const built = cargoWasm("wasm32-wasip1", "release", [
    "--quiet",
    "-p",
    "weftwork-swc-plugin-wasm",
    "--example",
    "nothing",
  ]);
  const swc = measure("swc", {
    ...FILES,
    alone: {},
    idle: { plugin: [path.join(built, "examples/nothing.wasm"), {}] },
    coverage: {
      plugin: [
        path.join(peer("swc-plugin-coverage-instrument"), "target/wasm32-wasip1/release/swc_plugin_coverage.wasm"),
        {},
      ],
    },
    everyUnread: { plugin: ["weftwork/swc", config("a-package", EVERY)] },
    nothingUnread: { plugin: ["weftwork/swc", config("a-package", NOTHING)] },
  });
  printTable("rxjs under SWC, beside a plugin that does nothing", "ms", [
    ["every function advised", swc.idle, swc.every, 2.5],
    ["↳ reading no file", swc.idle, swc.everyUnread, 2.5],
    ["↳ swc-plugin-coverage-instrument", swc.idle, swc.coverage],
    ["nothing matches", swc.idle, swc.nothing, 1.3],
    ["↳ reading no file", swc.idle, swc.nothingUnread, 1.3],
    ["100 pointcuts, beside 1", swc.every, swc.hundred, 1.5],
    ["the plugin that does nothing, beside SWC alone", swc.alone, swc.idle],
  ]);
}
