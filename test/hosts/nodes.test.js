// The ends of the range of Node, and each way of loading on Nodes with synchronous hooks and without.
import path from "node:path";
import { describe, expect, inject, test } from "vitest";
import { PAY, SHOW, guarded, main, refused } from "../support/guarded.js";
import { COMPILERS, succeed } from "../support/project.js";
import { BANK, BANK_PRINTS, example } from "./support.js";

const REGISTER = "--import weftwork/register";
const PAY_IN_COMMONJS = 'function pay() { return "unguarded"; }\nexports.pay = pay;';
const requiring = (from) => `const { pay } = require("${from}");\n${SHOW}`;

/** A project whose commands run on that Node. Anything deprecated fails them. */
function onNode(version, files) {
  const project = example(undefined, { "package.json": { type: "module" }, ...files }, "nodes");
  const packages = path.join(inject("installs").nodes, "node_modules");
  const binary = path.join(packages, `node-${version}/bin/node`);
  // Node 22.12 calls `require` of an ES module experimental.
  const node = (line, env) =>
    project.sh(`${binary} --throw-deprecation --disable-warning=ExperimentalWarning ${line}`, env);
  const weftwork = (line) => node(`${packages}/weftwork/dist/cli.js ${line}`);
  return { node, weftwork };
}

describe.each(["20.19", "22.12", "26"])("Node %s", (version) => {
  test.each(["module", "commonjs"])("checks, runs and builds a package of type %s with each compiler", (type) => {
    const { node, weftwork } = onNode(version, { ...BANK, "package.json": { type } });
    const printed = { status: 0, stdout: BANK_PRINTS, stderr: "" };
    expect(succeed(node("--version"))).toContain(`v${version}.`);
    expect(JSON.parse(succeed(weftwork("check --json")))).toMatchObject({ ok: true, files: 2 });
    for (const compiler of COMPILERS) {
      expect(node(`${REGISTER} src/main.ts`, { WEFTWORK_COMPILER: compiler })).toEqual(printed);
      expect(weftwork(`run --compiler ${compiler} src/main.ts`)).toEqual(printed);
      succeed(weftwork(`build src --out-dir ${compiler} --compiler ${compiler}`));
      expect(node(`${compiler}/main.js`)).toEqual(printed);
    }
  });
});

describe.each(["20.19", "22.12", "22.22", "26"])("on Node %s", (version) => {
  test("a required .mjs file is woven, and so is what it imports", () => {
    const { node } = onNode(
      version,
      guarded({
        "src/main.cjs": `for (const { pay } of [require("./pay.mjs"), require("./barrel.mjs")]) { ${SHOW} }`,
        "src/pay.mjs": PAY,
        "src/barrel.mjs": 'export * from "./pay%20now.js";',
        "src/pay now.js": PAY,
      }),
    );
    expect(node("-r weftwork/register src/main.cjs")).toEqual(refused("src/pay.mjs", "src/pay now.js"));
  });

  test("CommonJS is woven below an imported .cts file, and has all of require where it is imported itself", () => {
    const { node } = onNode(
      version,
      guarded({
        "src/main.js": `import "./whole.cjs";\n${main("./named.cts")}`,
        "src/whole.cjs": `require.cache[__filename].id;\n${PAY_IN_COMMONJS}\n${SHOW}`,
        "src/named.cts": 'export const pay: () => string = require("./between.cjs").pay;',
        "src/between.cjs": 'exports.pay = require("./pay.cjs").pay;',
        "src/pay.cjs": PAY_IN_COMMONJS,
        "src/guard.js": "",
        "src/guard.cjs": `exports.guard = ${guarded()["src/guard.js"].replace("export ", "")}`,
        "weftwork.config.json": guarded({}, { module: "./src/guard.cjs" })["weftwork.config.json"],
      }),
    );
    expect(node(`${REGISTER} src/main.js`)).toEqual(refused("src/whole.cjs", "src/pay.cjs"));
  });
});

describe("an import of a required ES module that cannot be required first", () => {
  const files = guarded(
    {
      "src/cycle.cjs": requiring("./barrel.js"),
      "src/barrel.js": 'export { pay } from "./inner.js";',
      "src/inner.js": `import "./barrel.js";\n${PAY}`,
      "src/query.cjs": `require("./pay.js");\n${requiring("./copy.js")}`,
      "src/copy.js": 'export { pay } from "./pay.js?copy";',
    },
    { required: true },
  );

  test.each(["22.22", "26"])("is woven on Node %s", (version) => {
    const { node } = onNode(version, files);
    expect(node(`${REGISTER} src/cycle.cjs`)).toEqual(refused("src/inner.js"));
    expect(node(`${REGISTER} src/query.cjs`)).toEqual(refused("src/pay.js"));
  });

  test.each(["20.19", "22.12"])("stops the program on Node %s", (version) => {
    const { node } = onNode(version, files);
    const stopped = (message) => ({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
    expect(node(`${REGISTER} src/cycle.cjs`)).toEqual(stopped(/^src\/inner.js:2:17: "guard" is not woven .* cycle/));
    expect(node(`${REGISTER} src/query.cjs`)).toEqual(stopped(/^src\/pay.js:1:17: "guard" is not woven .* query/));
  });
});

describe.each(["22.22", "26"])("the synchronous hooks of Node %s", (version) => {
  const tools = path.join(inject("installs").current, "node_modules");

  test("weave in workers and forks", () => {
    const start = `import { fork } from "node:child_process";
      import { Worker } from "node:worker_threads";
      const script = new URL("./main.js", import.meta.url);
      new Worker(script).on("exit", () => fork(script));`;
    const { weftwork } = onNode(version, guarded({ "src/start.js": start }));
    expect(weftwork("run src/start.js")).toEqual(refused("src/pay.js", "src/pay.js"));
  });

  test("weave under node --test, and let a guarded module be mocked", () => {
    const spec = `import assert from "node:assert";
      import { mock, test } from "node:test";
      test("pays", async () => {
        mock.module("./src/pay.js", { namedExports: { pay: () => "mocked" } });
        assert.equal((await import("./src/pay.js")).pay(), "mocked");
        assert.throws((await import("./src/typed.ts")).pay, /refused src.typed.ts/);
      });`;
    const { node } = onNode(version, guarded({ "a.test.js": spec, "src/typed.ts": PAY }, { required: true }));
    const flags = "--no-deprecation --experimental-test-module-mocks --test --test-reporter=tap";
    expect(succeed(node(`${REGISTER} ${flags} a.test.js`))).toContain("# pass 1\n# fail 0");
  });

  test("stay ahead of an asynchronous hook that comes later", () => {
    const files = {
      "hook.js": 'import { register } from "node:module"; register("./load.js", import.meta.url);',
      "load.js": `export async function load(url, context, next) {
        const loaded = await next(url, context);
        return url.endsWith("/pay.js") ? { ...loaded, source: String(loaded.source).replace("@Staff", "") } : loaded;
      }`,
      "src/pay.js": `/** @Staff */ ${PAY}`,
    };
    const advice = [{ before: "@annotation(Staff)", use: "guard" }];
    const { node } = onNode(version, guarded(files, { advice, required: true }));
    expect(node(`--no-deprecation ${REGISTER} --import ./hook.js src/main.js`)).toEqual(refused("src/pay.js"));
  });

  test("weave CommonJS before tsx, after it, and after ts-node", () => {
    const { node } = onNode(
      version,
      guarded({
        "package.json": { type: "commonjs" },
        "tsconfig.json": { compilerOptions: { module: "commonjs", skipLibCheck: true, types: [] } },
        "src/guard.js": `exports.guard = ${guarded()["src/guard.js"].replace("export ", "")}`,
        "src/pay.js": PAY_IN_COMMONJS,
        "src/typed.ts": `const n: number = 1;\n${PAY}`,
        "src/entry.ts": `import * as plain from "./pay.js"; import * as typed from "./typed";
          for (const { pay } of [plain, typed]) { ${SHOW} }`,
        "src/named.mjs": main("./typed.ts"),
      }),
    );
    const tsx = `--import ${tools}/tsx/dist/loader.mjs`;
    for (const hooks of [`${tsx} ${REGISTER}`, `${REGISTER} ${tsx}`])
      expect(node(`${hooks} src/entry.ts`)).toEqual(refused("src/pay.js", "src/typed.ts"));
    expect(node(`--no-deprecation -r ${tools}/ts-node/register ${REGISTER} src/named.mjs`)).toEqual(
      refused("src/typed.ts"),
    );
  });
});
