// The cost of a call with advice, beside the same work written by hand. Six methods share each advice, which reads
// its first argument, and each case has a process of its own.
import path from "node:path";
import { root } from "../root.mjs";
import { inProject, lowestOf, printTable } from "./harness.mjs";

const ASPECTS = `
export const seen = { sum: 0 };
export function observe(jp) { seen.sum = (seen.sum + jp.args[0]) | 0; }
export function wrap(jp) { seen.sum = (seen.sum + jp.args[0]) | 0; return jp.proceed(); }
export const wrapByHand = (fn) => function (...args) { seen.sum = (seen.sum + args[0]) | 0; return fn.apply(this, args); };
`;
const BY_HAND = "seen.sum = (seen.sum + a) | 0;";
const SUM = "return (a + b + this.step) | 0;";
const METHODS = "execution(* Subject.*(..))";

/** @typedef {{ body: string, isAsync?: boolean, isWrapped?: boolean }} Shape */

/** @type {[name: string, advice: object, woven: Shape, byHand: Shape][]} */
const CASES = [
  ["before, beside its statement", { before: METHODS, use: "observe" }, { body: SUM }, { body: BY_HAND + SUM }],
  [
    "after, beside try/finally",
    { after: METHODS, use: "observe" },
    { body: SUM },
    { body: `try { ${SUM} } finally { ${BY_HAND} }` },
  ],
  [
    "before a property write, beside its statement",
    { before: "set(* Subject.last)", use: "observe" },
    { body: `this.last = a; ${SUM}` },
    { body: `${BY_HAND} this.last = a; ${SUM}` },
  ],
  [
    "around, beside a wrapper with fn.apply",
    { around: METHODS, use: "wrap" },
    { body: SUM },
    { body: SUM, isWrapped: true },
  ],
  [
    "after on an async method, beside try/await/finally",
    { after: METHODS, use: "observe" },
    { body: "return Promise.resolve(a + b | 0);", isAsync: true },
    { body: `try { return await Promise.resolve(a + b | 0); } finally { ${BY_HAND} }`, isAsync: true },
  ],
];

/**
 * Prints the nanoseconds a call of the fastest round, and a checksum of what the advice saw.
 * @param {Shape} shape
 */
function program({ body, isAsync, isWrapped }) {
  const [keyword, wait] = isAsync ? ["async", "await"] : ["", ""];
  /** @param {(n: number) => string} line */
  const each = (line) => [0, 1, 2, 3, 4, 5].map(line).join("\n");
  return `
import { seen, wrapByHand } from "./aspects.js";
class Subject {
  step = 1;
  last = 0;
  ${each((n) => `${keyword} m${n}(a, b) { ${body} }`)}
}
${isWrapped ? each((n) => `Subject.prototype.m${n} = wrapByHand(Subject.prototype.m${n});`) : ""}
${each((n) => `${keyword} function loop${n}(subject, count) { let x = 0; for (let i = 0; i < count; i++) x = ${wait} subject.m${n}(i & 255, x); }`)}
const subject = new Subject();
let best = Infinity;
for (let round = 0; round < 50; round++) {
  const count = round < 20 ? 2000 : ${isAsync ? 30_000 : 300_000};
  const start = performance.now();
  ${each((n) => `await loop${n}(subject, count);`)}
  if (round >= 20) best = Math.min(best, ((performance.now() - start) * 1e6) / count / 6);
}
console.log(best, seen.sum);`;
}

/**
 * @param {Shape} shape
 * @param {object[]} advice
 */
function measure(shape, advice) {
  const config = JSON.stringify({ aspects: [{ module: "./src/aspects.js", advice }] });
  const [time, checksum] = inProject(
    { "src/aspects.js": ASPECTS, "src/main.js": program(shape), "weftwork.config.json": config },
    (node) => {
      node(path.join(root, "dist/cli.js"), "build", "src", "--out-dir", "dist");
      return node("dist/main.js").split(" ");
    },
  );
  return { time: Number(time), checksum };
}

export function benchCalls() {
  const rows = CASES.map(([name, advice, wovenShape, handShape]) => {
    const checksums = new Set();
    /** @param {Shape} shape @param {object[]} list */
    const time = (shape, list) => () => {
      const { time, checksum } = measure(shape, list);
      if (checksums.add(checksum).size > 1) throw new Error(`The two sides of "${name}" did different work.`);
      return time;
    };
    return /** @type {[string, number, number]} */ ([
      name,
      ...lowestOf([time(handShape, []), time(wovenShape, [advice])]),
    ]);
  });
  printTable("One call, beside hand-written code", "ns", rows);
}
