// The cost of a call with advice, beside the same work written by hand. Each case has a process of its own.
import { createRequire } from "node:module";
import { peerPrograms } from "./call-peers.mjs";
import { ASPECTS, SUM, program, see } from "./call-program.mjs";
import { cli, lowestOf, peer, printTable, scratch } from "./harness.mjs";

const BY_HAND = see("a");
const METHODS = "execution(* Subject.*(..))";
const LATER = "Promise.resolve(a + b | 0)";

/** @typedef {import("./call-program.mjs").Shape} Shape */
/** @typedef {{ name: string, target?: number, advice: object, woven?: Shape, byHand: Shape, others?: Record<string, string> }} Case */

/** @returns {Case[]} */
function cases() {
  const peers = peerPrograms();
  const floor = {
    "a bare call of imported advice with `{ args: [a, b] }`": program({ body: `bare({ args: [a, b] }); ${SUM}` }),
  };
  return [
    {
      name: "before, beside its statement",
      target: 2,
      advice: { before: METHODS, use: "observe" },
      byHand: { body: BY_HAND + SUM },
      others: { ...floor, ...peers.before },
    },
    {
      name: "after, beside `try`/`finally`",
      advice: { after: METHODS, use: "observe" },
      byHand: { body: `try { ${SUM} } finally { ${BY_HAND} }` },
    },
    {
      name: "before a property write, beside its statement",
      advice: { before: "set(* Subject.last)", use: "observe" },
      woven: { body: `this.last = a; ${SUM}` },
      byHand: { body: `${BY_HAND} this.last = a; ${SUM}` },
    },
    {
      name: "around, beside a wrapper with `fn.apply`",
      advice: { around: METHODS, use: "wrap" },
      byHand: { setUp: "for (const name of methods) Subject.prototype[name] = wrapByHand(Subject.prototype[name]);" },
      others: peers.around,
    },
    {
      name: "after on an async method, beside `try`/`await`/`finally`",
      target: 1.2,
      advice: { after: METHODS, use: "observe" },
      woven: { body: `return ${LATER};`, isAsync: true },
      byHand: { body: `try { return await ${LATER}; } finally { ${BY_HAND} }`, isAsync: true },
    },
  ];
}

export function benchCalls() {
  const rows = cases().flatMap(({ name, target, advice, woven = {}, byHand, others = {} }) => {
    const programs = [program(byHand), ...Object.values(others)];
    /** @param {boolean} inline */
    const config = (inline) => ({ aspects: [{ module: "./src/aspects.js", advice: [{ ...advice, inline }] }] });
    const project = scratch({
      "src/aspects.js": ASPECTS,
      "src/main.js": program(woven),
      "weftwork.config.json": config(false),
      "inlined.json": config(true),
      ...Object.fromEntries(programs.map((source, n) => [`dist/${n}.js`, source])),
    });
    project.node(cli, "build", "src", "--out-dir", "dist");
    project.node(cli, "build", "src", "--out-dir", "dist/inlined", "--config", "inlined.json");
    // In one function's scope, as in a bundle or in CommonJS, V8 takes what is imported for a constant.
    const bundled = ["main", "0"].map((file) => `dist/${file}.js`);
    const options = {
      absWorkingDir: project.folder,
      entryPoints: bundled,
      bundle: true,
      format: "iife",
      outdir: "dist/bundled",
    };
    createRequire(import.meta.url)(peer("esbuild")).buildSync(options);

    const checksums = new Set();
    /** @param {string | number} file */
    const time = (file) => () => {
      const [nanoseconds, checksum] = project.node(`dist/${file}.js`).split(" ");
      if (checksums.add(checksum).size > 1) throw new Error(`${file}.js of "${name}" did other work than the rest.`);
      return Number(nanoseconds);
    };
    const [inlined, oursBundled, baselineBundled, ours, baseline, ...theirs] = lowestOf(
      ["inlined/main", "bundled/main", "bundled/0", "main", ...programs.keys()].map(time),
    );
    return /** @type {import("./harness.mjs").Row[]} */ ([
      [name, baseline, ours, target],
      ["↳ both bundled into one function", baselineBundled, oursBundled],
      ["↳ inlined", baseline, inlined, 1.2],
      ...Object.keys(others).map((other, n) => [`↳ ${other}`, baseline, theirs[n]]),
    ]);
  });
  printTable("One call", "ns", rows);
}
