import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMPILERS, project, root, run, succeed } from "./support/project.js";

const GREET = "function greet() {}\ngreet();";

describe.each(COMPILERS)("what it writes works under %s", (compiler) => {
  test.each([
    ["TypeScript", { type: "module" }, "src/main.ts", "src/aspects/trace.ts"],
    ["TypeScript as CommonJS", {}, "lib/main.ts", "lib/aspects/trace.ts"],
    ["ES modules", { type: "module" }, "src/main.js", "src/aspects/trace.js"],
    ["CommonJS with no folder", {}, "main.js", "aspects/trace.js"],
  ])("%s", (_, manifest, main, aspect) => {
    const scratch = project({ "package.json": manifest, [main]: GREET });
    expect(succeed(scratch.weftwork("init"))).toContain(`Wrote weftwork.config.json\nWrote ${aspect}\n`);
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, main))).toBe("[trace] execution(greet)\n");
    expect(succeed(scratch.weftwork("check"))).toContain("with advice at 1 place");
  });
});

test.each([
  [["next", "@babel/core", "jest"], {}, ["Next.js: next.config.mjs", "Jest: jest.config.mjs"]],
  [["vite", "esbuild"], { "vite.config.mts": "" }, ["Vite: vite.config.mts"]],
  [["@nestjs/core", "@swc/core"], {}, ["NestJS: .swcrc, and build with `nest build --builder swc`"]],
  [["webpack", "@babel/core"], {}, ["webpack: webpack.config.js"]],
  [["vite", "@swc/cli"], {}, ["Vite: vite.config.js", "SWC: .swcrc"]],
  [[], { ".babelrc": "{}" }, ["Babel: .babelrc"]],
  [[], {}, ["Node: the command that starts your program"]],
])("it finds the tools of %j with %j", (names, files, expected) => {
  const devDependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  const printed = succeed(project({ "package.json": { devDependencies }, ...files }).weftwork("init"));
  expect([...printed.matchAll(/^(.*): add this to (.*)/gm)].map(([, tool, place]) => `${tool}: ${place}`)).toEqual(
    expected,
  );
});

test("it overwrites nothing", () => {
  const mine = { "src/aspects/trace.js": "// mine", "src/main.ts": GREET };
  const scratch = project(mine);
  expect(succeed(scratch.weftwork("init"))).toContain("Wrote src/aspects/trace2.ts");
  expect(scratch.read("src/aspects/trace.js")).toBe("// mine");

  const other = project({ "weftwork.config.ts": "// mine" });
  expect(succeed(other.weftwork("init"))).toContain("Kept weftwork.config.ts");
  expect([other.exists("weftwork.config.json"), other.read("weftwork.config.ts")]).toEqual([false, "// mine"]);
});

test.each([
  [{ "webpack.config.js": "module.exports = {};" }, 'const weftwork = require("weftwork/webpack");'],
  [{ "jest.config.cjs": "module.exports = {};" }, "module.exports = withWeftwork(config);"],
  [{ "package.json": { jest: {}, devDependencies: { jest: "*" } } }, 'move "jest" from package.json into it'],
  [{ "turbo.json": {} }, '"globalDependencies": ["weftwork.config.json", "aspects/**"]'],
])("its line suits %j", (files, line) => {
  expect(succeed(project(files).weftwork("init"))).toContain(line);
});

test("a program that starts outside the source folders is included, and build output is not", () => {
  const scratch = project({ "index.js": GREET, "lib/a.js": GREET, "packages/a/dist/a.js": GREET });
  succeed(scratch.weftwork("init"));
  expect(succeed(scratch.weftwork("check"))).toContain("Checked 2 files, with advice at 2 places");
});

test("in a folder of a project that has a config, it writes no second one", () => {
  const scratch = project({ "weftwork.config.json": {}, "src/main.js": GREET });
  const printed = succeed(
    run(process.execPath, [path.join(root, "dist/cli.js"), "init"], { cwd: path.join(scratch.folder, "src") }),
  );
  expect([printed.split("\n")[0], scratch.exists("src/weftwork.config.json")]).toEqual([
    "Kept ../weftwork.config.json, which is already there.",
    false,
  ]);
});
