// Unusual shapes of source, as generators and minifiers write them.
import { describe, expect, test } from "vitest";
import { compile, load } from "./support/compilers.js";
import { ADVICE_SETS } from "./support/observer.js";
import { COMPILERS } from "./support/project.js";

const CONFIG = { aspects: [{ module: "observer", advice: ADVICE_SETS.before }] };
const SOURCES = {
  "a long chain of calls": `const builder = { n: 0, add() { this.n++; return this; } }; exports.result = builder${".add()".repeat(200)}.n;`,
  "a long sum": `const one = { n: 1 }; exports.result = ${Array(1000).fill("one.n").join(" + ")} - 800;`,
  "many functions": `let n = 0; ${Array.from({ length: 2000 }, (_, n) => `function f${n}() { n += 0.1; } f${n}();`).join("")} exports.result = Math.round(n);`,
};

describe.each(COMPILERS)("%s", (compiler) => {
  test.each(Object.entries(SOURCES))("%s", (_, source) => {
    const exports = {};
    let runs = 0;
    const require = (name) => (name === "observer" ? { observe: () => void runs++ } : load(name));
    new Function("require", "exports", compile[compiler](source, "big.cjs", CONFIG).code)(require, exports);
    expect(exports.result).toBe(200);
    expect(runs).toBeGreaterThan(200);
  });
});
