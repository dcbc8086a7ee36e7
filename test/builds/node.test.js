// The other ways in which Node loads code: `-r`, earlier hooks, `require` of ES modules, threads and forks.
import Module from "node:module";
import { describe, expect, test } from "vitest";
import { PAY, SHOW, guarded, main, refused } from "../support/guarded.js";
import { COMPILERS, project, succeed } from "../support/project.js";

const PRELOAD = ["--import", "weftwork/register"];
const earlierHook = (change) => ({
  "hook.js": 'import { register } from "node:module"; register("./load.js", import.meta.url);',
  "load.js": `export async function load(url, context, next) {
    const loaded = await next(url, context);
    return url.endsWith("/pay.js") ? { ...loaded, source: String(loaded.source).replace(${change}) } : loaded;
  }`,
});

describe.each(COMPILERS)("%s", (WEFTWORK_COMPILER) => {
  const setUp = (...args) => project(guarded(...args), { env: { WEFTWORK_COMPILER } });

  test("node -r", () => {
    expect(setUp().node("-r", "weftwork/register", "src/main.js")).toEqual(refused("src/pay.js"));
  });

  test("what an earlier hook gives is woven", () => {
    const scratch = setUp({ ...earlierHook('"NAME", "pay"'), "src/pay.js": PAY.replace("pay", "NAME") });
    expect(scratch.node("--import", "./hook.js", ...PRELOAD, "src/main.js")).toEqual(refused("src/pay.js"));
  });

  test("an earlier hook that takes a guard away stops the program, and works when it comes second", () => {
    const advice = [{ before: "@annotation(Staff)", use: "guard" }];
    const scratch = setUp(
      { ...earlierHook('"/** @Staff */", ""'), "src/pay.js": `/** @Staff */ ${PAY}` },
      { advice, required: true },
    );
    expect(scratch.node("--import", "./hook.js", ...PRELOAD, "src/main.js")).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(
        /^src\/pay.js:1:\d+: "guard" is not woven at execution\(pay\).*\n {2}Load weftwork\/register before/,
      ),
    });
    expect(scratch.node(...PRELOAD, "--import", "./hook.js", "src/main.js")).toEqual(refused("src/pay.js"));
  });

  test("an ES module that is required is woven with its imports, which run in their order", () => {
    const scratch = setUp({
      "src/main.cjs": `const { pay } = require("./barrel.mjs");\n${SHOW}`,
      "src/barrel.mjs": 'import "./first.js"; export * from "./inner.js"; import "./last.js"; console.log(4);',
      "src/first.js": "console.log(1);",
      "src/inner.js": 'export { pay } from "./pay.js"; console.log(2);',
      "src/last.js": "console.log(3);",
    });
    expect(scratch.node(...PRELOAD, "src/main.cjs")).toEqual({
      ...refused(),
      stdout: "1\n2\n3\n4\nrefused src/pay.js\n",
    });
  });

  test("a cycle among those imports is woven or else reported, and works with import", () => {
    const scratch = setUp({
      "src/main.cjs": `const { pay } = require("./barrel.js");\n${SHOW}`,
      "src/main.js": main("./barrel.js"),
      "src/barrel.js": 'export { pay } from "./pay.js";',
      "src/pay.js": `import "./barrel.js";\n${PAY}`,
    });
    const reported = { stderr: expect.stringMatching(/^warning: src\/pay.js:2:17: "guard" is not woven .* cycle/) };
    expect(scratch.node(...PRELOAD, "src/main.cjs")).toMatchObject(
      Module.registerHooks ? refused("src/pay.js") : reported,
    );
    expect(scratch.node(...PRELOAD, "src/main.js")).toEqual(refused("src/pay.js"));
  });

  test.each([
    ['new Worker(new URL("./main.js", import.meta.url))', []],
    ['new Worker(new URL("./main.js", import.meta.url))', ["--max-old-space-size=512"]],
    ['new Worker(new URL("./main.js", import.meta.url), { execArgv: [] })', []],
    ['process.chdir("/"), fork(new URL("./main.js", import.meta.url), { cwd: process.argv[2] })', []],
  ])("%s is woven, with %j", (code, flags) => {
    const head = 'import { fork } from "node:child_process"; import { Worker } from "node:worker_threads";';
    const scratch = setUp({ "src/start.js": `${head}\n${code};` }, { optional: code.includes("fork") });
    const command = ["node_modules/weftwork/dist/cli.js", "run", "--compiler", WEFTWORK_COMPILER];
    for (const args of [command, PRELOAD])
      expect(scratch.node(...flags, ...args, "src/start.js", scratch.folder)).toEqual(refused("src/pay.js"));
  });
});

test("a hook of require that runs a guarded file by itself stops the program", () => {
  const hook = `const fs = require("node:fs");
    require.extensions[".cjs"] = (module, file) => new Function("exports", fs.readFileSync(file, "utf8"))(module.exports);`;
  const files = {
    "hook.cjs": hook,
    "src/main.js": `import { createRequire } from "node:module";
      const { pay } = createRequire(import.meta.url)("./pay.cjs");\n${SHOW}`,
    "src/pay.cjs": 'exports.pay = function pay() { return "unguarded"; };',
  };
  expect(project(guarded(files, { required: true })).node("-r", "./hook.cjs", ...PRELOAD, "src/main.js")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^src\/pay.cjs:1:\d+: "guard" is not woven .* another hook of require\(\)/),
  });
});

test.each([
  ["Module._resolveFilename", PRELOAD],
  ['Module._extensions[".js"]', PRELOAD],
  ["Module.prototype._compile", PRELOAD],
  ["Module.runMain", ["node_modules/weftwork/dist/cli.js", "run"]],
])("a Node with no %s is told so", (part, args) => {
  const remove = `import Module from "node:module";\n${part} = undefined;`;
  const scratch = project(guarded({ "remove.js": remove }));
  expect(scratch.node("--import", "./remove.js", ...args, "src/main.js")).toEqual({
    status: 1,
    stdout: "",
    stderr:
      `Node ${process.versions.node}: ${part} is missing, and Weftwork needs it to weave a program as it loads.\n` +
      "  Update Weftwork, or weave ahead of time with `weftwork build`.\n",
  });
});

describe("the arguments of run", () => {
  const files = { "weftwork.config.json": {}, "main.js": "console.log(process.argv.slice(2).join(' '));" };

  test.each([
    ["run main.js --no-cache --fast", "--no-cache --fast"],
    ["run --no-cache main.js --json --watch -v", "--json --watch -v"],
    ["run main.js --compiler babel --no-source-maps --no-cache --config x", "--no-cache --config x"],
    ["run main.js -- --config x -- y", "--config x -- y"],
    ["--compiler babel run main.js --help", "--help"],
  ])("weftwork %s gives the program %s", (line, printed) => {
    expect(succeed(project(files).weftwork(...line.split(" ")))).toBe(`${printed}\n`);
  });

  test("the program's --json does not make JSON of an error", () => {
    const scratch = project({ ...files, "weftwork.config.json": "{" });
    expect(scratch.weftwork("run", "main.js", "--json")).toMatchObject({ status: 1, stdout: "" });
  });
});

test.each(COMPILERS)(
  "exports that %s compiles to CommonJS can be imported by name and mocked, and stay live",
  (compiler) => {
    const scratch = project({
      "package.json": { type: "commonjs" },
      "weftwork.config.json": {},
      "src/one.ts": "export function one() { return 1; }",
      "src/more.ts": `export * from "./one";
      export let count = 0;
      export const bump = () => ++count;
      export function lazy() { lazy = () => "later"; return "first"; }
      export default class Thing { get size() { return 1; } }
      export interface Shape {}`,
      "src/main.mjs": `import { createRequire } from "node:module";
      import { one as direct } from "./one.js";
      import { bump, count } from "./more.js";
      const [one, more] = ["./one.js", "./more.js"].map(createRequire(import.meta.url));
      console.log(direct(), bump(), count, more.count, more.lazy(), more.lazy(), Object.keys(more).sort().join());
      for (const [module, name] of [[one, "one"], [more, "bump"], [more, "default"]])
        console.log(typeof Object.getOwnPropertyDescriptor(module, name).value, ((module[name] = 9), module[name]));`,
    });
    const printed = `1 1 0 1 first later bump,count,default,lazy,one\n${"function 9\n".repeat(3)}`;
    succeed(scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
    expect(succeed(scratch.node("dist/main.mjs"))).toBe(printed);
    scratch.write({ "src/named.mjs": 'import { bump } from "./more.ts";\nconsole.log(bump());' });
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, "src/named.mjs"))).toBe("1\n");
  },
);
