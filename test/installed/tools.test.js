// Woven code among test runners, coverage tools, bundlers and minifiers.
import path from "node:path";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import { minify } from "terser";
import { describe, expect, test } from "vitest";
import { ADVICE_SETS } from "../support/observer.js";
import { COMPILERS, configWith, project, root, succeed } from "../support/project.js";

const installed = (file) => path.join(import.meta.dirname, "node_modules", file);
const ASPECTS = {
  "src/aspects.js":
    "export const seen = [];\nexport const observe = () => {};\nexport function pass(jp) { seen.push(`${jp}`); return jp.proceed(); }",
};
const EVERYTHING = { ...ASPECTS, ...configWith(ADVICE_SETS.around, { include: ["src/**"] }) };
const MATH = `export function sign(n) {
  if (n < 0) {
    return "negative";
  }
  return "positive";
}
export const unused = (n) => n;
`;
const mocking = (runner, head) => `${head}
import { seen } from "./aspects.js";
import { name } from "./name.js";
${runner}.mock("./name.js", () => { const helper = () => ({ name: "mocked" }); return helper(); });
test("mocks", () => {
  expect(name).toBe("mocked");
  expect(seen).toContain("call(test)");
});`;

const SWC = {
  jsc: {
    experimental: {
      runPluginFirst: true,
      cacheRoot: path.join(root, "node_modules/.cache/swc"),
      plugins: [["weftwork/swc", {}]],
    },
  },
};
const JEST = {
  babel: [
    installed("babel-jest"),
    { presets: [[installed("@babel/preset-env"), { targets: { node: "current" } }]], plugins: ["weftwork/babel"] },
  ],
  swc: [installed("@swc/jest"), SWC],
};

function jest(compiler, files, ...args) {
  const config = { transform: { "\\.js$": JEST[compiler] }, cache: false, roots: ["src"], coverageReporters: ["json"] };
  const scratch = project({ ...EVERYTHING, "package.json": { jest: config }, ...files });
  const { status, stderr } = scratch.node(installed("jest/bin/jest.js"), "--runInBand", ...args);
  expect([status, stderr]).toEqual([0, expect.stringContaining("1 passed")]);
  return scratch;
}

function woven(compiler, files) {
  const scratch = project(files);
  succeed(scratch.weave(compiler));
  return scratch;
}

describe.each(COMPILERS)("%s", (compiler) => {
  test("jest.mock is still hoisted", () => {
    jest(compiler, { "src/name.js": 'throw new Error("not mocked");', "src/a.test.js": mocking("jest", "") });
  });

  test("vi.mock and vi.hoisted are still hoisted", () => {
    const head = 'import { expect, test, vi } from "vitest";\nconst { early } = vi.hoisted(() => ({ early: 1 }));';
    const scratch = project(
      { ...EVERYTHING, "src/name.js": 'throw new Error("not mocked");', "src/a.test.js": mocking("vi", head) },
      { link: ["vitest"] },
    );
    succeed(scratch.weave(compiler));
    expect(succeed(scratch.node(path.join(root, "node_modules/vitest/vitest.mjs"), "run"))).toContain("1 passed");
  });

  test("Istanbul finds the lines and functions that did not run, and no others", () => {
    const check = 'import { sign } from "./math.js";\ntest("sign", () => expect(sign(1)).toBe("positive"));';
    const scratch = jest(
      compiler,
      { "src/math.js": MATH, "src/a.test.js": check },
      "--coverage",
      "--collectCoverageFrom=src/math.js",
    );
    const [{ statementMap, s, branchMap }] = Object.values(JSON.parse(scratch.read("coverage/coverage-final.json")));
    const linesWhere = (accepts) =>
      [
        ...new Set(
          Object.keys(s)
            .filter((id) => accepts(s[id]))
            .map((id) => statementMap[id].start.line),
        ),
      ].sort();
    expect(linesWhere((count) => count === 0)).toEqual([3, 7]);
    expect(linesWhere((count) => count > 0)).toEqual(expect.arrayContaining([2, 5]));
    expect(Object.values(branchMap).map(({ loc }) => loc.start.line)).toContain(2);
  });

  test("c8 finds the line that did not run", () => {
    const scratch = project({
      ...EVERYTHING,
      "src/math.js": MATH,
      "src/main.js": 'import { sign } from "./math.js";\nsign(1);',
    });
    succeed(scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
    succeed(scratch.node(installed("c8/bin/c8.js"), "--reporter=json", process.execPath, "dist/main.js"));
    const { s } = JSON.parse(scratch.read("coverage/coverage-final.json"))[path.join(scratch.folder, "src/math.js")];
    expect([2, 3, 5].map((line) => s[line - 1] > 0)).toEqual([true, false, true]);
  });

  test("unused woven exports, and calls marked pure, are shaken out", async () => {
    const { folder } = woven(compiler, {
      ...ASPECTS,
      ...configWith([
        {
          around: "execution(* *(..)) || execution(new(..)) || call(* make(..)) || (set(* *) && withincode(* *(..)))",
          use: "pass",
        },
      ]),
      "src/library.js": `export function used() { return "kept"; }
        export function declared() { return "dropped function"; }
        export const arrow = () => "dropped arrow";
        export class Unused { method() { this.text = "dropped class"; } }
        export const made = /*#__PURE__*/ make("dropped call");
        function make(text) { return { text }; }`,
      "src/main.js": 'import { used } from "./library.js";\nconsole.log(used());',
    });
    const input = path.join(folder, "src/main.js");
    const bundle = await rollup({ input, plugins: [nodeResolve()] });
    const outputs = [
      (await bundle.generate({})).output[0].code,
      esbuild.buildSync({ entryPoints: [input], bundle: true, write: false }).outputFiles[0].text,
    ];
    for (const code of outputs)
      expect([code.includes('"kept"'), code.match(/dropped \w+|Unused|AsyncLocalStorage/g)]).toEqual([true, null]);
  });

  test.each(["runtime-tests", "async-advice", "generators", "reads"])(
    "%s prints the same after terser and esbuild",
    async (name) => {
      const scratch = project({}, { copy: path.join(root, "fixtures", name) });
      succeed(scratch.weave(compiler));
      const options = {
        entryPoints: [path.join(scratch.folder, "src/main.js")],
        bundle: true,
        format: "esm",
        platform: "node",
        write: false,
      };
      const terser = await minify(esbuild.buildSync(options).outputFiles[0].text, { module: true });
      scratch.write({
        "terser.js": terser.code,
        "esbuild.js": esbuild.buildSync({ ...options, minify: true }).outputFiles[0].text,
      });
      for (const file of ["terser.js", "esbuild.js"])
        expect(succeed(scratch.node(file))).toBe(scratch.read("expected.txt"));
    },
  );
});
