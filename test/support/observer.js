// Advice that only observes, on every kind of join point.
import { EVERY_FUNCTION } from "./project.js";

export const OBSERVER = `
let runs = 0;
process.on("exit", () => process.stderr.write("advice ran " + runs + "\\n"));
exports.observe = (jp) => { if (jp.args.length >= 0) runs++; };
exports.pass = (jp) => { runs++; return jp.proceed(); };`;

const EVERYTHING = `${EVERY_FUNCTION} || call(* *(..)) || call(new(..)) || get(* *) || set(* *) || local(*)`;
const before = [{ before: `${EVERYTHING} || handler(*)`, use: "observe" }];
const after = [
  ...before,
  ...["after", "afterReturning", "afterThrowing"].map((when) => ({ [when]: EVERYTHING, use: "observe" })),
];

/** Each takes another shape in the woven code. */
export const ADVICE_SETS = { before, after, around: [{ around: EVERYTHING, use: "pass" }, ...after] };
