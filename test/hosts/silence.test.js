// No host leaves code unwoven without a word, and `weftwork verify` reads what each of them writes.
import { describe, expect, inject, test } from "vitest";
import { PAY, SHOW, guarded, main, refused } from "../support/guarded.js";
import { succeed } from "../support/project.js";
import { example } from "./support.js";

const DEFINE = `{ "process.env.NODE_ENV": '"production"' }`;
const webpackLike =
  (name, from) => (options) => `import bundler from "${from}"; import weftwork from "weftwork/${name}";
  const { plugins = [weftwork()], ...options } = { ${options} };
  bundler({ mode: "production", target: "node", entry: "./src/main.js", output: { filename: "main.cjs" }, plugins, ...options }, (error, stats) => {
    if (error || stats.hasErrors() || stats.hasWarnings()) console.error(error ?? stats.toString("errors-warnings"));
    process.exitCode = Number(Boolean(error || stats.hasErrors()));
  });`;
const rollupLike = (name) => (options) => `import { ${name} } from "${name}"; import weftwork from "weftwork/${name}";
  import { nodeResolve } from "@rollup/plugin-node-resolve";
  const { plugins = [weftwork()], output, ...options } = { ${options} };
  const bundle = await ${name}({ input: "src/main.js", plugins: [...plugins, ${name === "rollup" ? "nodeResolve()" : ""}], ...options });
  await bundle.write({ file: "dist/main.cjs", format: "cjs", ...output });`;

/** Each gives a script that builds `dist/main.cjs`, with more options. */
const BUILDS = {
  esbuild: (options) => `import { build } from "esbuild"; import weftwork from "weftwork/esbuild";
    await build({ entryPoints: ["src/main.js"], bundle: true, platform: "node", outfile: "dist/main.cjs", plugins: [weftwork()], ${options} });`,
  rollup: rollupLike("rollup"),
  rolldown: rollupLike("rolldown"),
  webpack: webpackLike("webpack", "webpack"),
  rspack: webpackLike("rspack", "@rspack/core"),
  vite: (options) => `import { build } from "vite"; import weftwork from "weftwork/vite";
    const { plugins = [weftwork()], mode, ...options } = { ${options} };
    await build({ logLevel: "warn", mode, plugins, build: { lib: { entry: "src/main.js", formats: ["cjs"], fileName: "main" }, ...options } });`,
};

function setUp(files, versions) {
  const it = example(undefined, { "package.json": { type: "module" }, ...files }, versions);
  const build = (host, options = "", env = {}) => {
    it.write({ "build.js": BUILDS[host](options) });
    const { status, stdout, stderr } = it.sh("rm -rf dist && node build.js", env);
    return { status, printed: stdout + stderr };
  };
  return { ...it, build, run: () => it.sh("node dist/main.cjs") };
}

const QUIET = { status: 0, printed: "" };

describe.each(Object.keys(BUILDS))("%s", (host) => {
  test("judges advice by what it wove, and fails for a guard that matches nowhere", () => {
    const it = setUp(guarded({ "src/unused.js": PAY }));
    expect(it.build(host)).toEqual(QUIET);
    it.write({ "src/main.js": "console.log(1);" });
    expect(it.build(host)).toEqual({
      status: 0,
      printed: expect.stringContaining('"guard" matches nothing in this build'),
    });
    it.write(guarded({ "src/main.js": "console.log(1);", "src/pay.js": "", "src/unused.js": "" }, { required: true }));
    expect(it.build(host)).toEqual({ status: 1, printed: expect.stringContaining('"guard" matches nothing: ') });
  });

  test("fails for a guard in a file that it loads and include leaves out", () => {
    const files = { "lib/pay.js": `/** @Authorize */ ${PAY}`, "src/main.js": main("../lib/pay.js") };
    const it = setUp(guarded(files, {}, { aspects: ["weftwork/aspects"] }));
    expect(it.build(host)).toEqual({
      status: 1,
      printed: expect.stringContaining("lib/pay.js:1:5: @Authorize has no effect"),
    });
  });
});

test.each([
  ["esbuild", `define: ${DEFINE}`],
  ["esbuild", 'minify: true, platform: "browser"'],
  ["rolldown", `transform: { define: ${DEFINE} }`],
  ["webpack", ""],
  ["webpack", `mode: "none", plugins: [new bundler.DefinePlugin(${DEFINE}), weftwork()]`],
  ["webpack", 'plugins: [], module: { rules: [{ test: /src/, use: "weftwork/loader" }] }'],
  ["rspack", `mode: "none", plugins: [new bundler.DefinePlugin(${DEFINE}), weftwork()]`],
])("%s with %s knows that it builds for production, and warns where NODE_ENV says otherwise", (host, options) => {
  const it = setUp(guarded({}, { environments: ["production"] }));
  expect([it.build(host, options), it.run()]).toEqual([QUIET, refused("src/pay.js")]);
  expect(it.build(host, options, { NODE_ENV: "test" }).printed).toMatch(
    /is left out: .* NODE_ENV is "test", though .* is "production"/,
  );
});

test("Vite warns of an aspect that is for its mode, and weaves it once NODE_ENV agrees", () => {
  const it = setUp(guarded({}, { environments: ["staging"] }));
  expect(it.build("vite", 'mode: "staging"').printed).toContain("Set NODE_ENV=staging");
  expect([it.build("vite", 'mode: "staging"', { NODE_ENV: "staging" }), it.run()]).toEqual([
    QUIET,
    refused("src/pay.js"),
  ]);
});

test("esbuild names a file that another plugin loads, and weaves it once Weftwork comes first", () => {
  const other = `{ name: "other", setup: ({ onLoad }) => onLoad({ filter: /pay.js$/ }, () => ({ contents: '${PAY}' })) }`;
  const it = setUp(guarded({}, { required: true }));
  expect(it.build("esbuild", `plugins: [${other}, weftwork()]`)).toEqual({
    status: 1,
    printed: expect.stringContaining(
      'src/pay.js:1:17: "guard" is not woven at execution(pay), as another plugin loads this file.',
    ),
  });
  expect([it.build("esbuild", `plugins: [weftwork(), ${other}]`), it.run()]).toEqual([QUIET, refused("src/pay.js")]);
});

test("esbuild without bundle imports the aspect's output", () => {
  const { "src/guard.js": guard, ...files } = guarded();
  const it = setUp({ ...files, "src/guard.ts": guard });
  const options = 'entryPoints: ["src/*"], bundle: false, outfile: undefined, outdir: "dist"';
  expect([it.build("esbuild", options), it.sh("node dist/main.js")]).toEqual([QUIET, refused("src/pay.js")]);
});

test.each([
  ["esbuild", 'external: ["billing"]'],
  ["rollup", 'external: ["billing"]'],
  ["webpack", 'externals: { billing: "commonjs billing" }'],
])("%s warns of an included package that it leaves external", (host, options) => {
  const files = { "node_modules/billing/index.js": PAY, "src/main.js": main("billing") };
  const it = setUp(guarded(files, {}, { include: ["src/**", "node_modules/billing/**"] }));
  expect(it.build(host, options).printed).toContain(
    '"include" names billing, but this build leaves it out of the bundle',
  );
  expect([it.build(host), it.run()]).toEqual([QUIET, refused("node_modules/billing/index.js")]);
});

test("a build warns of an included package that an external one depends on", () => {
  const files = {
    "node_modules/billing/index.js": PAY,
    "node_modules/shop/package.json": { dependencies: { till: "*" } },
    "node_modules/shop/node_modules/till/package.json": { peerDependencies: { billing: "*", shop: "*" } },
    "src/main.js": main("shop"),
  };
  const it = setUp(guarded(files, {}, { include: ["src/**", "node_modules/billing/**"] }));
  expect(it.build("esbuild", 'external: ["shop"]').printed).toContain(
    '"include" names billing, but this build leaves shop, which depends on it, out of the bundle',
  );
});

test.each(["webpack", "rspack"])(
  "%s weaves a file whatever its query, and names one whose import turns loaders off",
  (host) => {
    const it = setUp(guarded());
    for (const request of ["./pay.js?inline", "./pay.js#part"]) {
      it.write({ "src/main.js": main(request) });
      expect([it.build(host), it.run()]).toEqual([QUIET, refused("src/pay.js")]);
    }
    it.write({ "src/main.js": main("!!./pay.js") });
    expect(it.build(host).printed).toContain(
      'src/pay.js:1:17: "guard" is not woven at execution(pay), as its import turns',
    );
  },
);

test("a plugin that strips a guard's comment first stops the build", () => {
  const it = setUp(guarded({ "src/pay.js": `/** @Authorize */ ${PAY}` }, {}, { aspects: ["weftwork/aspects"] }));
  const strip = `{ name: "strip", transform: { order: "pre", handler: (code) => code.replace("/** @Authorize */", "") } }`;
  expect(it.build("rollup", `plugins: [${strip}, weftwork()]`)).toEqual({
    status: 1,
    printed: expect.stringContaining("src/pay.js:1:35: "),
  });
  expect([it.build("rollup", `plugins: [weftwork(), ${strip}]`).status, it.run().stdout]).toEqual([
    0,
    expect.stringContaining("There is no policy"),
  ]);
});

describe("verify", () => {
  const UNUSED = '\nexport function payBack() { return "paid back"; }';

  test.each([
    ["esbuild", "minify: true, sourcemap: true"],
    ["esbuild", 'minify: true, sourcemap: "inline", sourcesContent: false'],
    ["esbuild", "minify: true"],
    ["rollup", ""],
    ["rolldown", 'output: { minify: true, sourcemap: "hidden" }'],
    ["webpack", 'devtool: "source-map"'],
    ["webpack", 'mode: "development"'],
    ["webpack", 'mode: "development", devtool: "eval-cheap-source-map"'],
    ["rspack", 'devtool: "source-map"'],
    ["vite", "sourcemap: true"],
  ])("tells woven from unwoven output of %s with %s", (host, options) => {
    const it = setUp(
      guarded({
        "src/pay.js": PAY.replace("return", "console.log(Date.now()); return") + UNUSED,
        "src/other.js": PAY.replace("unguarded", "not in the bundle"),
      }),
    );
    expect(it.build(host, options)).toEqual(QUIET);
    expect(succeed(it.sh("weftwork verify dist"))).toContain("woven, 0 not.");
    it.build(host, `plugins: [], ${options}`);
    const { status, stdout } = it.sh("weftwork verify dist");
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(
        /src\/pay.js:1:17: execution\(pay\) (is|seems to be) in dist\/main.cjs without its advice: guard\./,
      ),
    ]);
    // Only a source map shows that a function of the same name is another one.
    if (/map/.test(options)) expect(stdout).not.toContain("other.js");
  });

  test("finds a guard that the build's environment left out, beside advice that is there", () => {
    const seen = { module: "./src/see.js", advice: [{ before: "execution(* pay(..))", use: "see" }] };
    const files = guarded({ "src/see.js": "export const see = console.log;" }, { environments: ["production"] });
    const config = JSON.parse(files["weftwork.config.json"]);
    const it = setUp({ ...files, "weftwork.config.json": { ...config, aspects: [...config.aspects, seen] } });
    it.build("esbuild", "minify: true, sourcemap: true", { NODE_ENV: "development" });
    expect(it.sh("weftwork verify dist", { NODE_ENV: "production" })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("without its advice: guard."),
    });
    const statuses = ["", "--strict", "--mode production"].map((flag) => it.sh(`weftwork verify dist ${flag}`).status);
    expect(statuses).toEqual([0, 1, 1]);
  });

  test("with no source map, a woven method is no sign of its namesake, and --strict asks for certainty", () => {
    const files = {
      "src/main.js": 'import { A } from "./a.js"; new A().pay();',
      "src/a.js": "export class A { pay() { return 1; } }",
      "src/pay.js": "export class B { pay() { return 2; } }\nexport function expand() {}",
    };
    // The runtime has an `expand` too.
    const it = setUp(guarded(files, { advice: [{ before: "execution(* *(..))", use: "guard" }] }));
    it.build("esbuild");
    expect([it.sh("weftwork verify dist").status, it.sh("weftwork verify dist --strict").status]).toEqual([0, 1]);
    it.build("esbuild", "sourcemap: true");
    succeed(it.sh("weftwork verify dist --strict"));
  });

  test.each([
    [{}, "There is no such folder or file."],
    [{ "dist/a.txt": "" }, "There is no JavaScript here."],
    [
      { "dist/a.js": "f();" },
      "Nothing here is woven, and nothing shows which of the project's sources it was built from.",
    ],
  ])("does not pass %j", (files, message) => {
    const { status, stdout, stderr } = setUp(guarded(files)).sh("weftwork verify dist");
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

describe("Jest", () => {
  const COMMONJS = {
    "package.json": {},
    "src/guard.js": 'exports.guard = () => { throw new Error("refused"); };',
    "src/pay.js": "exports.pay = function pay() {};",
  };
  const testOf = (from) => `const { pay } = require("${from}"); test("guarded", () => expect(pay).toThrow("refused"));`;
  const configOf = (config) => `module.exports = require("weftwork/jest").withWeftwork(${config});`;
  const AS_IT_IS = "module.exports = { process: (code) => ({ code }) };";
  const TYPED = {
    "src/typed.ts": "export function pay(): void {}",
    "a.test.js": testOf("./src/typed"),
    "tsconfig.json": { compilerOptions: { isolatedModules: true } },
  };
  const inProject = (name, files) =>
    Object.fromEntries(
      Object.entries({ "pay.js": COMMONJS["src/pay.js"], "a.test.js": testOf("./pay"), ...files }).map(
        ([file, text]) => [`src/${name}/${file}`, text],
      ),
    );

  test.each([
    ["a preset", '{ preset: "ts-jest" }', TYPED, 1],
    [
      "a preset beside a transform",
      '{ preset: "ts-jest", transform: { "svg$": "./same.js" } }',
      { ...TYPED, "same.js": AS_IT_IS },
      1,
    ],
    ["no transformer", "{ transform: {} }", { "a.test.js": testOf("./src/pay") }, 1],
    [
      "a transformer under rootDir",
      '{ rootDir: "src", transform: { "js$": "<rootDir>/same.cjs" } }',
      { "src/same.cjs": AS_IT_IS, "src/a.test.js": testOf("./pay") },
      1,
    ],
    [
      "an included dependency",
      "{}",
      { "node_modules/billing/index.js": COMMONJS["src/pay.js"], "a.test.js": testOf("billing") },
      1,
    ],
    [
      "projects of each kind",
      '{ projects: ["<rootDir>/src/?", "src/d/other.json"] }',
      {
        ...inProject("a", { "package.json": { name: "a", jest: { transform: {} } } }),
        ...inProject("b", { "jest.config.js": "module.exports = async () => ({});" }),
        ...inProject("c", { "jest.config.js": configOf("{}") }),
        ...inProject("d", {
          "package.json": { name: "d", jest: { testMatch: ["**/none"] } },
          "other.json": { displayName: "other" },
        }),
      },
      4,
    ],
  ])("weaves with %s", (_, config, files, passed) => {
    const it = setUp(
      guarded(
        { ...COMMONJS, "jest.config.js": configOf(config), ...files },
        {},
        { include: ["src/**", "node_modules/billing/**"] },
      ),
    );
    const { status, stderr } = it.sh("jest --runInBand --no-cache --no-watchman");
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(new RegExp(`Tests: +${passed} passed, ${passed} total`)),
    ]);
  });
});

test("the cache of @babel/register does not hide an edit of the config", () => {
  const files = {
    "package.json": {},
    "babel.config.json": { plugins: ["weftwork/babel"] },
    "src/guard.js": 'exports.guard = () => { throw new Error("refused"); };',
    "src/main.js": `function pay() { return "unguarded"; }\n${SHOW}`,
  };
  const it = setUp(guarded(files));
  const run = () => it.sh("node -r @babel/register src/main.js", { BABEL_CACHE_PATH: "cache.json" }).stdout;
  expect(run()).toBe("refused\n");
  it.edit("weftwork.config.json", "pay*", "other");
  expect(run()).toBe("unguarded\n");
});

test("after ts-node, which removes comments, a guard in a comment holds", () => {
  const advice = [{ before: "@annotation(Staff)", use: "guard" }];
  const { "src/guard.js": guard, "weftwork.config.json": config } = guarded({}, { advice });
  const it = setUp({
    "package.json": {},
    "weftwork.config.json": config,
    "tsconfig.json": { compilerOptions: { module: "commonjs", removeComments: true, skipLibCheck: true, types: [] } },
    "src/guard.ts": guard,
    "src/main.ts": main("./pay"),
    "src/pay.ts": `/** @Staff */ ${PAY}`,
  });
  expect(it.sh("ts-node -r weftwork/register src/main.ts")).toEqual(refused("src/pay.ts"));
});

describe.each(["current", "other"])("beside tsx, with the %s versions", (versions) => {
  const TSX = `${inject("installs").current}/node_modules/tsx/dist/`;
  const [tsx, own] = [`--import ${TSX}loader.mjs`, "--import weftwork/register"];
  const files = {
    "src/entry.ts": `import { assertWoven } from "weftwork"; assertWoven();\n${main("./typed")}`,
    "src/typed.ts": `const n: number = 1;\n${PAY}`,
    "src/required.cjs": `const { pay } = require("./pay.js");\n${SHOW}`,
  };

  test.each([
    ["commonjs", `${tsx} ${own} src/entry.ts`, "src/typed.ts"],
    ["commonjs", `-r ${TSX}cjs/index.cjs -r weftwork/register src/entry.ts`, "src/typed.ts"],
    ["commonjs", `-r weftwork/register -r ${TSX}cjs/index.cjs src/entry.ts`, "src/typed.ts"],
    ["module", `${tsx} ${own} src/entry.ts`, "src/typed.ts"],
    ["module", `${own} ${tsx} src/entry.ts`, "src/typed.ts"],
    ["module", `${tsx} ${own} src/required.cjs`, "src/pay.js"],
    ["module", `${own} ${tsx} src/required.cjs`, "src/pay.js"],
  ])("type %s, case %#", (type, line, file) => {
    const guard = type === "commonjs" && { "src/guard.js": `exports.guard = ${guarded()["src/guard.js"].slice(7)}` };
    const it = setUp(guarded({ ...files, ...guard, "package.json": { type } }), versions);
    expect(it.sh(`node ${line}`)).toEqual(refused(file));
  });
});

test("Vitest's projects are woven, and one with a config of its own is told to have the plugin", () => {
  const config = (rest) => `import weftwork from "weftwork/vite"; export default { plugins: [weftwork()], ${rest} };`;
  const spec = (from) => `import { expect, test } from "vitest"; import { pay } from "${from}";
    test("is guarded", () => expect(pay).toThrow("refused"));`;
  const it = setUp(
    guarded({
      "vitest.config.js": config(
        'test: { projects: [{ test: { name: "unit", include: ["a.test.js"] } }, "src/bill"] }',
      ),
      "a.test.js": spec("./src/pay.js"),
      "src/bill/pay.js": PAY,
      "src/bill/b.test.js": spec("./pay.js"),
    }),
  );
  const { stdout, stderr } = it.sh("vitest run");
  expect([stdout, stderr]).toEqual([
    expect.stringContaining("1 failed | 1 passed"),
    expect.stringMatching(/src\/bill\/?: This Vitest project is not woven/),
  ]);
  it.write({ "src/bill/vitest.config.mjs": config("") });
  expect(it.sh("vitest run")).toMatchObject({ status: 0, stderr: "" });
});

test("Node 24 weaves under -r, in workers, and in ES modules that are required", () => {
  const it = setUp(
    guarded({
      "src/required.cjs": 'require("./main.js");',
      "src/thread.js":
        'import { Worker } from "node:worker_threads"; new Worker(new URL("./main.js", import.meta.url));',
    }),
    "other",
  );
  for (const line of [
    "node -r weftwork/register src/main.js",
    "weftwork run src/required.cjs",
    "weftwork run src/thread.js",
  ])
    expect(it.sh(line)).toEqual(refused("src/pay.js"));
});

test.each([
  ["jest", "jest.config.js", "module.exports = { testMatch: ['**/a.test.js'] };", "jest --no-cache --no-watchman"],
  [
    "webpack",
    "webpack.config.js",
    'module.exports = { mode: "production", entry: "./src/main.js", plugins: [] };',
    "webpack && node dist/main.js",
  ],
])("the lines that init prints for %s work when pasted", (tool, file, config, command) => {
  const it = setUp({
    "package.json": { devDependencies: { [tool]: "*" } },
    [file]: config,
    "src/main.js": "function greet() {}\ngreet();",
    "a.test.js": 'test("greets", () => void require("./src/main.js"));',
  });
  const [, first, second] = new RegExp(`add this to ${file}.*\n(.*)\n(.*)`).exec(succeed(it.sh("weftwork init")));
  it.write({
    [file]:
      tool === "jest" ? [config, first, second].join("\n") : `${first}\n${config.replace("plugins: [", `$&${second}`)}`,
  });
  expect(succeed(it.sh(command))).toContain("[trace] execution(greet)");
});

describe("esbuild", () => {
  test("follows the source map that a woven file has of its own", () => {
    const it = setUp(guarded({ "lib/pay.ts": `interface Gap {\n\n}\n${PAY}` }));
    succeed(it.sh("esbuild lib/pay.ts --sourcemap --outfile=src/pay.js --allow-overwrite --log-level=error"));
    it.write({ "src/main.js": 'import { pay } from "./pay.js";\npay();' });
    expect(it.build("esbuild", "sourcemap: true")).toEqual(QUIET);
    expect(it.sh("node --enable-source-maps dist/main.cjs").stderr).toMatch(/at pay \(.*lib\/pay\.ts:4:17\)/);
  });

  test("lets a later plugin load the files that are not woven", () => {
    const it = setUp(guarded({ "src/main.js": `import "./other.js";\n${main()}`, "src/other.js": "" }));
    const later = `{ name: "later", setup: (build) => build.onLoad({ filter: /other/ }, () => ({ contents: "console.log('loaded')" })) }`;
    expect(it.build("esbuild", `plugins: [weftwork(), ${later}]`)).toEqual(QUIET);
    expect(it.run().stdout).toBe("loaded\nrefused src/pay.js\n");
  });
});
