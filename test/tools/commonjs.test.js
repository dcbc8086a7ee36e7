// In CommonJS, exports can be assigned and mocked as under tsc, and stay live. Set SEED and RUNS to search further than CI does.
import path from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { OBSERVER, exportingModule } from "../support/exporting-modules.js";
import { project, root, succeed } from "../support/project.js";

const CLI = path.join(root, "dist/cli.js");
const BUILDS = {
  SWC: [CLI, "--compiler", "swc"],
  "Babel's weaver": [CLI, "--compiler", "babel"],
  "Babel alone": ["--no-addons", CLI],
};
const FILES = {
  "package.json": { type: "commonjs" },
  "advice.js": "exports.pass = (jp) => jp.proceed();",
  "weftwork.config.json": {
    include: ["src/**"],
    aspects: [{ module: "./advice.js", optional: true, advice: [{ around: "execution(* write*(..))", use: "pass" }] }],
  },
};

function build(it, name) {
  succeed(it.node(...BUILDS[name], "build", "src", "--out-dir", "dist"));
}

describe("random modules behave as tsc's output does", () => {
  const modules = fc.sample(exportingModule, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 40),
  });
  const sources = modules.flatMap(({ files }, n) =>
    Object.entries(files).map(([name, text]) => [`m${n}/${name}`, text]),
  );
  const compilerOptions = { target: "es2022", module: "commonjs", esModuleInterop: true };
  const files = {
    ...FILES,
    ...Object.fromEntries(sources.map(([name, text]) => [`src/${name}`, text])),
    "observer.js": OBSERVER,
    "steps.json": modules.map(({ steps }) => steps),
  };
  const observe = (it, folder) => succeed(it.node("observer.js", folder)).trimEnd().split("\n");

  let expected;
  function observeTsc(it) {
    for (const [name, text] of sources)
      it.write({ [`tsc/${name.replace(/ts$/, "js")}`]: ts.transpileModule(text, { compilerOptions }).outputText });
    return observe(it, "tsc");
  }

  test.each(Object.keys(BUILDS))("%s", (name) => {
    const it = project(files);
    expected ??= observeTsc(it);
    expect(expected).toHaveLength(modules.length);
    build(it, name);
    const observed = observe(it, "dist");
    // Node misses the name of a default export that tsc passes on, and must miss none here.
    for (const [n, { files }] of modules.entries())
      expect(JSON.parse(observed[n]), files["subject.ts"]).toEqual({ ...JSON.parse(expected[n]), hiddenFromNode: [] });
  });
});

test.each(Object.keys(BUILDS))("%s keeps live what tsc does not, and its maps lead to the source", (name) => {
  const it = project({
    ...FILES,
    "src/loops.ts": `let item; export { item };
      for (item of [1, 2]);
      for (var key in { a: 0 }) item += 1;
      for (var index = 0; index < 4; index++);
      export { key, index };
      export var again = 5;
      if (again) var again = 6;`,
    "src/only.js": "export let only = 0;\nexport default (exports) => (only += exports);",
    "src/passed.ts": 'import add from "./only.js";\nexport { add };',
    "src/view.jsx": "export let Tag = 'p';\nexport const view = () => <Tag />;",
    "src/fail.ts": "export let a = 1, b = 'é😀';\nexport const fail = () => { a = a + a; throw new Error(b); };",
    "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "String" } },
    "main.js": `const only = require("./dist/only.js");
      only.only = 5;
      require("./dist/passed.js").add(2);
      const view = require("./dist/view.js");
      view.Tag = "b";
      const { item, key, index, again } = require("./dist/loops.js");
      console.log(item, key, index, again, only.only, view.view());
      require("./dist/fail.js").fail();`,
  });
  build(it, name);
  const { stdout, stderr } = it.node("--enable-source-maps", "main.js");
  expect(stdout).toBe("3 a 4 6 7 b\n");
  expect(stderr).toContain("src/fail.ts:2:46");
});
