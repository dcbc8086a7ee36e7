// The ready-made aspects: the cost of a call, the heap over a million calls, and their size in a browser bundle.
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { cli, lowestOf, peer, printTable, scratch } from "./harness.mjs";

const CONFIG = {
  aspects: ["weftwork/aspects", { module: "./src/pass.js", advice: [{ around: "@annotation(Pass)", use: "pass" }] }],
};
const SET_UP = `import { configure } from "weftwork/aspects";
import pino from ${JSON.stringify(import.meta.resolve("pino"))};
configure({
  logger: pino({ level: "info" }, { write() {} }),
  onMetric() {},
  policies: { default: ({ order }) => order !== null },
  transactions: { default: (work) => work({}) },
});
const order = { id: 1, items: Array.from({ length: 100 }, (_, id) => ({ id, name: "tea", price: 4 })) };`;

/**
 * Two functions with the tag are called in turn. It prints the nanoseconds a call of its fastest round.
 * @param {string} tag
 * @param {string} argument
 */
const timing = (tag, argument) => `${SET_UP}
/** ${tag} */ function first(order) { return 1; }
/** ${tag} */ function second(order) { return 2; }
function round(count) {
  const start = performance.now();
  let total = 0;
  for (let n = 0; n < count; n++) total += first(${argument}) + second(${argument});
  if (total !== 3 * count) throw new Error("A call gave another result.");
  return ((performance.now() - start) * 1e6) / count / 2;
}
let [count, best] = [100, Infinity];
for (let n = 0; n < 40; n++) {
  const time = round(count);
  best = Math.min(best, time);
  if (time * count < 5e6) count *= 2;
}
console.log(best);`;

/** It prints the megabytes held after 50,000 calls, and after a million. Each call has a new secret, and schedules the next. */
const HEAP = `${SET_UP}
const down = new Error("down");
/** @Log({ level: "debug" }) @Timed @Authorize @Idempotent({ seconds: 0.01 }) @Cached @Retry(1) @Transactional */
async function pay(order, /** @Redact */ pin) {
  setImmediate(next);
  if (order % 100 === 0) throw down;
}
let calls = 0;
function next() {
  if (++calls === 50_000 || calls === 1e6) console.log((gc(), process.memoryUsage().heapUsed / 1e6));
  if (calls < 1e6) pay(calls, "pin " + calls).catch((error) => { if (error !== down) throw error; });
}
next();`;

/** @type {[name: string, tag: string, argument: string, target: number][]} */
const CALLS = [
  ["`@Log` with its level off, on an order of 100 items", '@Log({ level: "debug" })', "order", 3],
  ["`@Cached`, a hit on a number", "@Cached", "n & 15", 5],
  ["`@Authorize`", "@Authorize", "order", 5],
];
/** @type {[name: string, settings: string, kilobytes: number][]} */
const BUNDLES = [
  ["Authorize", "{ policies: { default: () => true } }", 3],
  ["Cached", "", 4],
  ["Log", "", 6],
];

export function benchAspects() {
  const project = scratch({
    "weftwork.config.json": CONFIG,
    "src/pass.js": "export const pass = (jp) => jp.proceed();",
    "src/base.js": timing("@Pass", "order"),
    "src/heap.js": HEAP,
    ...Object.fromEntries(CALLS.map(([, tag, argument], n) => [`src/${n}.js`, timing(tag, argument)])),
    ...Object.fromEntries(
      BUNDLES.map(([name, settings]) => [
        `src/${name}.js`,
        `import { configure } from "weftwork/aspects"; ${settings && `configure(${settings});`}\n/** @${name} */ export function add(a, b) { return a + b; }`,
      ]),
    ),
  });
  project.node(cli, "build", "src", "--out-dir", "dist");

  const { buildSync } = createRequire(import.meta.url)(peer("esbuild"));
  const options = {
    absWorkingDir: project.folder,
    bundle: true,
    minify: true,
    format: "esm",
    legalComments: "none",
    write: false,
  };
  /** @param {string} name */
  const size = (name) =>
    gzipSync(buildSync({ ...options, entryPoints: [`dist/${name}.js`] }).outputFiles[0].contents, { level: 9 }).length;
  printTable(
    "A browser bundle, minified and gzipped, beside its target",
    "B",
    BUNDLES.map(([name, , most]) => [`only \`@${name}\``, most * 1024, size(name), 1]),
  );

  const [base, ...times] = lowestOf(
    ["base", ...CALLS.keys()].map((file) => () => Number(project.node(`dist/${file}.js`))),
  );
  printTable(
    "One call, beside around advice that only proceeds",
    "ns",
    CALLS.map(([name, , , target], n) => [name, base, times[n], target]),
  );

  const [early, late] = project.node("--expose-gc", "dist/heap.js").split("\n").map(Number);
  printTable("The heap, beside that after 50,000 calls", "MB", [
    ["after a million calls of eight aspects", early, late, 1.1],
  ]);
}
