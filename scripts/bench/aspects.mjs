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

/** What `@Log` and `@Traced` record, written by hand. `wait` is `await` in an async function. */
const BY_HAND = {
  Log: (/** @type {string} */ wait) => `
    logger.info({ function: "place", event: "called", args: { order } }, "place called");
    const start = performance.now();
    const since = () => Math.round((performance.now() - start) * 1000) / 1000;
    try {
      const result = ${wait} work(order);
      logger.info({ function: "place", event: "returned", result, ms: since() }, "place returned");
      return result;
    } catch (error) {
      logger.error({ function: "place", event: "threw", args: { order }, ms: since(), err: error }, "place threw");
      throw error;
    }`,
  Traced: (/** @type {string} */ wait) => `
    return tracer.startActiveSpan("place", { attributes: CODE }, ${wait && "async"} (span) => {
      try {
        return ${wait} work(order);
      } catch (error) {
        span.recordException(error);
        span.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
        throw error;
      } finally {
        span.end();
      }
    });`,
};

const RECORDERS = {
  Log: `import pino from ${JSON.stringify(import.meta.resolve("pino"))};
const logger = pino({ level: "info" }, { write: (line) => { sample?.push(JSON.parse(line)); recorded++; } });
configure({ logger });`,
  // The SDK is CommonJS, and must get the same copy of the API as the advice.
  Traced: `import { createRequire } from "node:module";
const require = createRequire(${JSON.stringify(import.meta.url)});
const { SpanStatusCode, context, trace } = require("@opentelemetry/api");
const { AsyncLocalStorageContextManager } = require("@opentelemetry/context-async-hooks");
const { BasicTracerProvider } = require("@opentelemetry/sdk-trace-base");
function onEnd({ name, attributes, status }) {
  sample?.push({ name, attributes: Object.keys(attributes), status });
  recorded++;
}
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [{ onStart() {}, onEnd }] }));
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
const tracer = trace.getTracer("shop");
const CODE = { "code.function.name": "place", "code.file.path": "src/place.js", "code.line.number": 1 };`,
};

/**
 * Each call gets an order of five lines, with ids and texts that no other call has. It prints the nanoseconds a call of
 * its fastest round, what the first call recorded, and how many records there were.
 * @param {"Log" | "Traced"} annotation
 * @param {boolean} isAsync
 * @param {boolean} isWoven
 */
function recording(annotation, isAsync, isWoven) {
  const kind = isAsync ? "async function" : "function";
  const wait = isAsync ? "await" : "";
  const body = "return { id: order.id, lines: order.items.length };";
  const place = isWoven
    ? `/** @${annotation} */ ${kind} place(order) { ${body} }`
    : `${kind} work(order) { ${body} }\n${kind} place(order) { ${BY_HAND[annotation](wait)} }`;
  return `import { configure } from "weftwork/aspects";
let sample = [];
let recorded = 0;
${RECORDERS[annotation]}
${place}
let made = 0;
function newOrder() {
  const id = ++made;
  const line = (_, n) => ({ sku: "SKU-" + id + "-" + n, name: "Green tea no. " + (id + n), quantity: n + 1, price: 4.5 + n });
  const customer = { id: "c-" + id, email: "buyer" + id + "@example.com" };
  return JSON.parse(JSON.stringify({ id, customer, currency: "EUR", items: Array.from({ length: 5 }, line) }));
}
await place(newOrder());
const first = JSON.stringify(sample, (key, value) => (["time", "pid", "ms"].includes(key) ? 0 : value));
sample = undefined;
let best = Infinity;
for (let round = 0; round < 200; round++) {
  const orders = Array.from({ length: 250 }, newOrder);
  const start = performance.now();
  for (const order of orders) ${wait} place(order);
  best = Math.min(best, ((performance.now() - start) * 1e6) / orders.length);
}
console.log(JSON.stringify({ best, records: first + recorded }));`;
}

/** @type {[annotation: "Log" | "Traced", isAsync: boolean, target: number][]} */
const RECORDINGS = [
  ["Log", false, 3],
  ["Log", true, 3],
  ["Traced", false, 2],
  ["Traced", true, 2],
];

function benchRecording() {
  const files = RECORDINGS.flatMap(([annotation, isAsync], n) => [
    [`src/${n}-hand.js`, recording(annotation, isAsync, false)],
    [`src/${n}-woven.js`, recording(annotation, isAsync, true)],
  ]);
  const project = scratch({ "weftwork.config.json": { aspects: ["weftwork/aspects"] }, ...Object.fromEntries(files) });
  project.node(cli, "build", "src", "--out-dir", "dist");

  /** @type {import("./harness.mjs").Row[]} */
  const rows = RECORDINGS.map(([annotation, isAsync, target], n) => {
    const outputs = new Set();
    const measure = (/** @type {string} */ side) => () => {
      const { best, records } = JSON.parse(project.node(`dist/${n}-${side}.js`));
      outputs.add(records);
      return best;
    };
    const [byHand, woven] = lowestOf([measure("hand"), measure("woven")]);
    if (outputs.size > 1) throw new Error(`The two sides recorded different things:\n${[...outputs].join("\n")}`);
    return [`\`@${annotation}\`, ${isAsync ? "async" : "sync"}`, byHand, woven, target];
  });
  printTable("A call on an order of five lines, beside the same records written by hand", "ns", rows);
}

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

  benchRecording();

  const [early, late] = project.node("--expose-gc", "dist/heap.js").split("\n").map(Number);
  printTable("The heap, beside that after 50,000 calls", "MB", [
    ["after a million calls of eight aspects", early, late, 1.1],
  ]);
}
