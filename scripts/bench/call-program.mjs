// The program that times calls. Six methods share each advice, which adds up their first arguments.

export const SUM = "return (a + b + this.step) | 0;";
/** @param {string} argument */
export const see = (argument) => `seen.sum = (seen.sum + ${argument}) | 0;`;
export const METHODS = [0, 1, 2, 3, 4, 5].map((n) => `m${n}`);

export const ASPECTS = `
export const seen = { sum: 0 };
export function observe(jp) { ${see("jp.args[0]")} }
export function wrap(jp) { ${see("jp.args[0]")} return jp.proceed(); }
export const wrapByHand = (fn) => function (...args) { ${see("args[0]")} return fn.apply(this, args); };
export function bare({ args }) { ${see("args[0]")} }
`;

/**
 * `setUp` runs once the class is defined, and may replace `subject`.
 * @typedef {{ body?: string, isAsync?: boolean, head?: string, setUp?: string }} Shape
 */

/**
 * It prints the nanoseconds a call of its fastest round, and a checksum of what the advice saw and the methods gave.
 * @param {Shape} shape
 */
export function program({ body = SUM, isAsync, head = "", setUp = "" }) {
  const [keyword, wait] = isAsync ? ["async", "await"] : ["", ""];
  /** @param {(name: string) => string} line */
  const each = (line) => METHODS.map(line).join("\n");
  return `
import { bare, seen, wrapByHand } from "./aspects.js";
${head}
class Subject {
  step = 1;
  last = 0;
  ${each((name) => `${keyword} ${name}(a, b) { ${body} }`)}
}
const methods = ${JSON.stringify(METHODS)};
let made;
${setUp}
const subject = made ?? new Subject();
${each((name) => `${keyword} function loop_${name}(subject, count) { let x = 0; for (let i = 0; i < count; i++) x = ${wait} subject.${name}(i & 255, x); return x; }`)}
async function round(count) {
  const start = performance.now();
  let total = 0;
  ${each((name) => `total += await loop_${name}(subject, count);`)}
  return [((performance.now() - start) * 1e6) / count / methods.length, total];
}
async function main() {
const checksum = [(await round(100))[1], seen.sum].join();
// A round grows until it takes 10 ms, so that slow cases end too.
let [count, best] = [500, Infinity];
for (let n = 0; n < 50; n++) {
  const [time] = await round(count);
  if (n >= 20) best = Math.min(best, time);
  if (time * count * methods.length < 1e7 && n >= 5) count *= 2;
}
console.log(best, checksum);
}
main();`;
}
