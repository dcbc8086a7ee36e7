// What a user waits for: whole cold processes on rxjs's sources, beside the same host with no weaving to do.
import fs from "node:fs";
import path from "node:path";
import { cargoWasm } from "../cargo-wasm.mjs";
import { root } from "../root.mjs";
import { lowestOf, peer, printTable, scratch } from "./harness.mjs";

const OBSERVE = "() => { globalThis.calls = (globalThis.calls ?? 0) + 1; }";
const EVERY = "execution(* *(..)) || execution(new(..))";
const NINETY_NINE = Array.from(
  { length: 99 },
  (_, n) =>
    [
      `execution(* Service${n}.*(..))`,
      `execution(public * find${n}*(..)) && within('src/area${n}/**')`,
      `@annotation(Tag${n})`,
    ][n % 3] ?? "",
);

/** @param {...string} pointcuts */
const config = (...pointcuts) => ({
  include: ["src/**"],
  aspects: [{ module: "./aspects.js", advice: pointcuts.map((before) => ({ before, use: "observe" })) }],
});

/** Each with how much of the output must be woven, so that a build that did nothing cannot pass for a fast one. */
const CONFIGS = {
  every: { config: config(EVERY), places: [500, Infinity] },
  one: { config: config("execution(* Observable.*(..))"), places: [5, 20] },
  nothing: { config: config("execution(* NoSuchClass.*(..))"), places: [0, 0] },
  hundred: { config: config(EVERY, ...NINETY_NINE), places: [500, Infinity] },
};

/** Together they import all but seven of rxjs's files. */
const ENTRIES = ["", "ajax/", "fetch/", "operators/", "testing/", "webSocket/"].map((it) => `./src/${it}index.ts`);

export function rxjsProject() {
  const project = scratch({
    "aspects.js": `export const observe = ${OBSERVE};`,
    "all.ts": ENTRIES.map((entry, n) => `export * as part${n} from "${entry}";`).join("\n"),
    "tsconfig.json": { compilerOptions: { target: "es2022", useDefineForClassFields: false } },
    "build.mjs": fs.readFileSync(path.join(import.meta.dirname, "cold-build.mjs"), "utf8"),
  });
  fs.cpSync(path.join(root, "node_modules/rxjs/src"), path.join(project.folder, "src"), { recursive: true });
  for (const name of fs.readdirSync(path.join(project.folder, "src")))
    if (name.startsWith("tsconfig")) fs.rmSync(path.join(project.folder, "src", name));
  for (const name of ["esbuild", "rolldown", "tsx"])
    fs.symlinkSync(peer(name), path.join(project.folder, "node_modules", name), "junction");
  for (const scope of ["@babel", "@swc"])
    fs.symlinkSync(
      path.join(root, "node_modules", scope),
      path.join(project.folder, "node_modules", scope),
      "junction",
    );
  return project;
}

/** @typedef {[args: string[], config?: keyof typeof CONFIGS, before?: () => void]} Case */

/**
 * Gives the milliseconds of each case's process, which prints how many places it wove or how often advice ran.
 * @template {string} Name
 * @param {import("./harness.mjs").Scratch} project
 * @param {Record<Name, Case>} cases
 * @param {number} rounds
 * @returns {Record<Name, number>}
 */
function measure(project, cases, rounds) {
  /** @param {Case} given */
  const time =
    ([args, name, before]) =>
    () => {
      project.write({ "weftwork.config.json": CONFIGS[name ?? "every"].config });
      before?.();
      const start = performance.now();
      const woven = Number(project.node(...args));
      const elapsed = performance.now() - start;
      const [least = 0, most = 0] =
        args[0] === "build.mjs" ? CONFIGS[name ?? "nothing"].places : (name && [1, Infinity]) || [];
      if (!(woven >= least && woven <= most)) throw new Error(`${args.join(" ")} wove ${woven} places for "${name}".`);
      return elapsed;
    };
  const times = lowestOf(Object.values(cases).map(time), rounds);
  return /** @type {Record<Name, number>} */ (Object.fromEntries(Object.keys(cases).map((it, n) => [it, times[n]])));
}

/** @param {string} host @param {string} plugin @param {string} [maps] */
const build = (host, plugin, maps = "") => ["build.mjs", host, plugin, maps];

export function benchBundlers() {
  const project = rxjsProject();
  for (const host of ["esbuild", "rolldown"]) {
    const ours = build(host, `weftwork/${host}`);
    const times = measure(
      project,
      {
        idle: [build(host, "idle")],
        every: [ours, "every"],
        one: [ours, "one"],
        nothing: [ours, "nothing"],
        idleWithMaps: [build(host, "idle", "maps")],
        everyWithMaps: [build(host, `weftwork/${host}`, "maps"), "every"],
      },
      10,
    );
    printTable(`${host}, beside a plugin that passes each file through`, "ms", [
      ["every function advised", times.idle, times.every, 2],
      ["↳ with source maps", times.idleWithMaps, times.everyWithMaps, 2],
      ["one class advised", times.idle, times.one, 1.4],
      ["nothing matches", times.idle, times.nothing, 1.25],
    ]);
  }
}

export function benchRegister() {
  const project = rxjsProject();
  // Its barrels pass types on with no `type` modifier, which no loader can run as ES modules.
  const inner = fs.readdirSync(path.join(project.folder, "src/internal"), { recursive: true, encoding: "utf8" });
  const imports = inner
    .filter((it) => it.endsWith(".ts") && it !== "umd.ts")
    .map((it) => `import "./src/internal/${it.slice(0, -3)}";`);
  const start =
    'import { of } from "./src/internal/observable/of";\nof(1).subscribe();\nconsole.log(globalThis.calls ?? 0);';
  project.write({ "main.ts": [...imports, start].join("\n") });

  const ours = ["--import", "weftwork/register", "main.ts"];
  const clear = () => fs.rmSync(path.join(project.folder, "node_modules/.cache"), { recursive: true, force: true });
  for (const type of ["module", "commonjs"]) {
    const head = type === "module" ? "export const observe" : "exports.observe";
    project.write({ "package.json": { type }, "aspects.js": `${head} = ${OBSERVE};` });
    const times = measure(
      project,
      { tsx: [["--import", "tsx", "main.ts"]], first: [ours, "every", clear], second: [ours, "every"] },
      8,
    );
    printTable(`\`weftwork/register\` with "type": "${type}", beside the second start of tsx`, "ms", [
      ["second start, every function advised", times.tsx, times.second, 1.2],
      ["first start", times.tsx, times.first],
    ]);
  }
}

export function benchSwc() {
  const project = rxjsProject();
  const selection = ["--quiet", "-p", "weftwork-swc-plugin-wasm", "--example", "nothing"];
  const nothing = path.join(cargoWasm("wasm32-wasip1", "release", selection), "examples/nothing.wasm");
  const coverage = path.join(
    peer("swc-plugin-coverage-instrument"),
    "target/wasm32-wasip1/release/swc_plugin_coverage.wasm",
  );
  const ours = build("swc", "weftwork/swc");
  const times = measure(
    project,
    {
      alone: [build("swc", "")],
      idle: [build("swc", nothing)],
      every: [ours, "every"],
      nothing: [ours, "nothing"],
      hundred: [ours, "hundred"],
      coverage: [build("swc", coverage)],
    },
    6,
  );
  printTable("Bare SWC with a config file, beside a plugin that does nothing", "ms", [
    ["every function advised", times.idle, times.every, 2.5],
    ["↳ swc-plugin-coverage-instrument", times.idle, times.coverage],
    ["nothing matches", times.idle, times.nothing, 1.3],
    ["100 pointcuts, beside 1", times.every, times.hundred, 1.5],
    ["the plugin that does nothing, beside SWC alone", times.alone, times.idle],
  ]);
}

export function benchBabel() {
  const ours = build("babel", "weftwork/babel");
  const times = measure(
    rxjsProject(),
    {
      alone: [build("babel", "")],
      every: [ours, "every"],
      nothing: [ours, "nothing"],
      hundred: [ours, "hundred"],
      coverage: [build("babel", peer("babel-plugin-istanbul"))],
    },
    3,
  );
  printTable("Babel, beside Babel alone", "ms", [
    ["every function advised", times.alone, times.every, 1.8],
    ["↳ babel-plugin-istanbul", times.alone, times.coverage],
    ["nothing matches", times.alone, times.nothing, 1.15],
    ["100 pointcuts, beside 1", times.every, times.hundred, 1.5],
  ]);
}
