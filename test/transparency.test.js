// Each program of `fixtures/_transparency` prints the same woven and unwoven, under advice that only observes.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { weaveSource } from "weftwork/transform";
import { COMPILERS, project, root, succeed } from "./support/project.js";
import { ADVICE_SETS, OBSERVER } from "./support/observer.js";

const folder = path.join(root, "fixtures/_transparency");
const files = Object.fromEntries(
  fs.readdirSync(folder).map((name) => [`src/${name}`, fs.readFileSync(path.join(folder, name))]),
);
const programs = Object.keys(files).filter((name) => !name.startsWith("src/_"));

/** Woven, these meet a fault that SWC has for hand-written code too. docs/guarantees.md describes them. */
const HOST_FAULTS = { swc: { es5: "src/super-in-object.mjs", minify: "src/destructuring-as-operand.mjs" } };

/** Gives what each program printed, and how often advice ran in it. */
function outcome(compiler, settings, advice, passes = 1) {
  const scratch = project({
    ...files,
    "observer.cjs": OBSERVER,
    "weftwork.config.json": { aspects: [{ module: "./observer.cjs", advice }] },
  });
  for (let pass = 0; pass < passes; pass++) succeed(scratch.weave(compiler, settings));
  return runAll(scratch);
}

function runAll(scratch) {
  const runs = programs.map((name) => [name, scratch.node(name)]);
  return {
    printed: Object.fromEntries(runs.map(([name, { status, stdout }]) => [name, { status, stdout }])),
    counts: Object.fromEntries(
      runs.map(([name, { stderr }]) => [name, Number(/advice ran (\d+)/.exec(stderr)?.[1] ?? 0)]),
    ),
  };
}

/** Two tests need the same one. */
const outcomes = new Map();
function outcomeUnder(compiler, set) {
  const key = `${compiler} ${set}`;
  if (!outcomes.has(key)) outcomes.set(key, outcome(compiler, {}, ADVICE_SETS[set]));
  return outcomes.get(key);
}

/** What Node prints for the programs as they are written. */
let native;
function asWritten() {
  const scratch = project(files);
  return (native ??= Object.fromEntries(
    programs.map((name) => [name, { status: 0, stdout: succeed(scratch.node(name)) }]),
  ));
}

test.each(Object.keys(ADVICE_SETS))("as text, %s advice changes nothing", (set) => {
  const scratch = project({ "observer.cjs": OBSERVER });
  const config = { aspects: [{ module: "./observer.cjs", advice: ADVICE_SETS[set] }] };
  for (const [filename, source] of Object.entries(files)) {
    const woven = weaveSource(String(source), { filename, config, cwd: scratch.folder, warn() {} });
    scratch.write({ [filename]: woven?.code ?? source });
  }
  const { printed, counts } = runAll(scratch);
  expect([printed, counts]).toEqual([asWritten(), outcomeUnder("swc", set).counts]);
});

describe.each(COMPILERS)("%s", (compiler) => {
  test.each(Object.keys(ADVICE_SETS))("%s advice changes nothing", (set) => {
    const { printed, counts } = outcomeUnder(compiler, set);
    expect(printed).toEqual(asWritten());
    expect(programs.filter((name) => counts[name] === 0)).toEqual([]);
  });

  test("a file that is woven twice runs its advice once", () => {
    expect(outcome(compiler, {}, ADVICE_SETS.around, 2)).toEqual(outcomeUnder(compiler, "around"));
  });

  // These compilers change some of the programs by themselves. The others must stay the same when woven too.
  test.each(compiler === "swc" ? ["es5", "minify"] : ["es5"])("woven code survives %s", (setting) => {
    const unwoven = outcome(compiler, { [setting]: true, weave: false, lenient: true }, []).printed;
    const faithful = programs
      .filter((name) => name !== HOST_FAULTS[compiler]?.[setting])
      .filter((name) => JSON.stringify(unwoven[name]) === JSON.stringify(asWritten()[name]));
    expect(faithful.length).toBeGreaterThan(12);
    for (const set of ["after", "around"]) {
      const { printed } = outcome(compiler, { [setting]: true, lenient: true }, ADVICE_SETS[set]);
      expect(faithful.map((name) => [set, name, printed[name]])).toEqual(
        faithful.map((name) => [set, name, unwoven[name]]),
      );
    }
  });

  test("a shebang and directives stay first", () => {
    const source = '#!/usr/bin/env node\n"use client";\nexport async function save() { "use server"; }';
    const scratch = project({
      "src/main.js": source,
      "observer.cjs": OBSERVER,
      "weftwork.config.json": { aspects: [{ module: "./observer.cjs", advice: ADVICE_SETS.around }] },
    });
    succeed(scratch.weave(compiler));
    expect(scratch.read("src/main.js")).toMatch(
      /^#!\/usr\/bin\/env node\s+"use client";\s+import [^]*function save\(\.\.\._rest\) {\s+"use server";\s+return /,
    );
  });

  test("a file with no match comes out as it would without the plugin", () => {
    const advice = [
      {
        around:
          "execution(* missing(string)) || set(* Missing.missing) && within(Missing) || call(* console.missing(..))",
        use: "pass",
      },
    ];
    const [woven, unwoven] = [true, false].map((weave) => {
      const scratch = project({
        ...files,
        "weftwork.config.json": { annotations: { Log: {} }, aspects: [{ module: "./observer.cjs", advice }] },
      });
      succeed(scratch.weave(compiler, { weave }));
      return programs.map(scratch.read);
    });
    expect(woven).toEqual(unwoven);
  });
});
