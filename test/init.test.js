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
  [["next", "@babel/core", "jest"], {}, ["Next.js: a new next.config.mjs", "Jest: a new jest.config.mjs"]],
  [["vite", "esbuild", "vitest"], { "vite.config.mts": "" }, ["Vite: vite.config.mts"]],
  [["@nestjs/core", "@swc/core"], { scripts: { build: "nest build -b swc" } }, ["NestJS: a new .swcrc"]],
  [["@nestjs/core", "webpack"], { "nest-cli.json": "{}" }, ["NestJS: nest-cli.json"]],
  [["astro", "vite"], {}, ["Astro: a new astro.config.mjs"]],
  [["svelte", "@sveltejs/kit", "vite"], { "vite.config.ts": "" }, ["Vite: vite.config.ts"]],
  [
    ["react-native", "@babel/core"],
    { "babel.config.js": "" },
    ["React Native: babel.config.js", "React Native: a new metro.config.mjs"],
  ],
  [["@types/bun"], {}, ["Bun: a new bunfig.toml"]],
  [[], { "deno.json": "{}" }, ["Deno: a new preload.js", "Deno: the commands that run and test your program"]],
  [[], { "wrangler.toml": 'compatibility_flags = ["nodejs_compat"]' }, ["Cloudflare Workers: wrangler.toml"]],
  [
    [],
    { "angular.json": "{}" },
    ['Angular: the scripts before "ng build" and "ng serve"', "Angular: angular.json and tsconfig.app.json"],
  ],
  [["webpack", "@babel/core"], {}, ["webpack: a new webpack.config.mjs"]],
  [["vite", "@swc/cli"], {}, ["Vite: a new vite.config.mjs", "SWC: a new .swcrc"]],
  [[], { ".babelrc": "{}" }, ["Babel: .babelrc"]],
  [[], {}, ["Node: the command that starts your program"]],
  [
    ["vite", "vitest"],
    { "vitest.config.a.ts": "", "vitest.config.ts": "", "vite.config.js.timestamp-1.mjs": "", "vite.config.ts": "" },
    ["Vite: vite.config.ts", "Vitest: vitest.config.ts"],
  ],
  [
    ["jest"],
    { scripts: { test: "jest", e2e: "jest --config ./test/e2e.json" }, "test/e2e.json": "{}" },
    ["Node: the command that starts your program", "Jest: a new jest.config.mjs", "Jest: a new test/e2e.mjs"],
  ],
  [["esbuild"], { "scripts/bundle.mjs": 'import { build } from "esbuild";' }, ["esbuild: scripts/bundle.mjs"]],
  [
    ["webpack"],
    {
      scripts: { dev: "webpack serve -c conf/dev.js", build: "rm -r dist && webpack --config=conf/prod.js" },
      "conf/dev.js": "",
      "conf/prod.js": "",
      "webpack.config.js": "",
    },
    ["webpack: conf/dev.js", "webpack: conf/prod.js"],
  ],
  [["typescript"], { scripts: { build: "tsc -p ." } }, ["tsc: the scripts in place of tsc"]],
])("it finds the tools of %j with %j", (names, { scripts, ...files }, expected) => {
  const devDependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  const printed = succeed(project({ "package.json": { devDependencies, scripts }, ...files }).weftwork("init"));
  expect(
    [...printed.matchAll(/^(.*): add this to ([^,:\n]*)/gm)].map(([, tool, place]) => `${tool}: ${place}`),
  ).toEqual(expected);
});

test.each([
  [
    { build: "vite build" },
    { "vite.config.js": 'export default { build: { outDir: "web" } };' },
    "web --mode production",
  ],
  [{ build: "vite build --mode staging" }, {}, "dist --mode staging"],
  [
    { build: "node make.js", dev: "node make.js" },
    { "make.js": 'require("esbuild").build({ outdir: "lib" });' },
    "lib",
  ],
  [
    { build: "webpack -c prod.js", dev: "webpack -c prod.js" },
    { "prod.js": 'module.exports = { mode: "development", output: { path: path.resolve(__dirname, "out") } };' },
    "out --mode development",
  ],
])("for %j, it finds the entry, the output and the mode", (scripts, files, expected) => {
  const printed = succeed(project({ "package.json": { scripts }, "src/index.js": GREET, ...files }).weftwork("init"));
  expect(printed).toContain("At the top of src/index.js:");
  expect(printed).toContain(`"postbuild": "weftwork verify ${expected}",`);
});

test.each([
  '{\n"sourceRoot": "src" }',
  '{ "compilerOptions": {\n"deleteOutDir": true } }',
  '{ "compilerOptions": { "plugins": [\n"@nestjs/swagger"] } }',
])("its line for NestJS fits into %j", (text) => {
  const printed = succeed(
    project({ "package.json": { dependencies: { "@nestjs/core": "*" } }, "nest-cli.json": text }).weftwork("init"),
  );
  const [, line] = /NestJS: .*\n(.*)/.exec(printed);
  expect(JSON.parse(text.replace("\n", line)).compilerOptions.plugins[0]).toBe("weftwork/nest");
});

test("in place of TypeScript 7's tsc, it keeps the output CommonJS", () => {
  const scratch = project({
    "node_modules/typescript/package.json": { version: "7.1.2" },
    "package.json": '{\n"scripts": { "build": "tsc" } }',
    "tsconfig.json": { compilerOptions: { module: "commonjs", outDir: "lib" } },
    "src/index.ts": 'import { greet } from "./greet"; greet();',
    "src/greet.ts": "export function greet() {}",
  });
  const printed = succeed(scratch.weftwork("init"));
  const [, line] = /as its first key.*\n(.*)/.exec(printed);
  scratch.write({ "package.json": scratch.read("package.json").replace("\n", line) });
  succeed(scratch.weftwork(.../weftwork (build .*)/.exec(printed)[1].split(" ")));
  expect(succeed(scratch.node("lib/index.js"))).toBe("[trace] execution(greet)\n");
});

test.each(["module", "commonjs"])("the nets that it prints for a package of type %s catch an unwoven build", (type) => {
  const scripts = { build: "tsc", start: "node out/server.js" };
  const compilerOptions = {
    outDir: "out",
    rootDir: "src",
    module: "nodenext",
    allowJs: true,
    skipLibCheck: true,
    types: [],
  };
  const tsconfig = { compilerOptions: { ...compilerOptions, lib: ["es2022", "dom"] }, include: ["src"] };
  const scratch = project(
    {
      "package.json": { type, scripts },
      "tsconfig.json": tsconfig,
      "src/main.js": "",
      "src/server.js": GREET,
    },
    { link: ["typescript"] },
  );
  const printed = succeed(scratch.weftwork("init"));
  const [, entry, lines] = /At the top of (.*):\n(.*\n.*\n)/.exec(printed);
  const [build, verify] = [/^ *weftwork (tsc.*)/m, /"postbuild": "weftwork (.*)"/].map((it) =>
    it.exec(printed)[1].split(" "),
  );
  expect([entry, build.join(" "), verify.join(" ")]).toEqual(["src/server.js", "tsc", "verify out"]);
  scratch.write({ [entry]: lines + GREET, "out/server.js": lines + GREET });
  expect([scratch.node("out/server.js").status, scratch.weftwork(...verify).status]).toEqual([1, 1]);
  succeed(scratch.weftwork(...build));
  expect([succeed(scratch.node("out/server.js")), scratch.weftwork(...verify).status]).toEqual([
    "[trace] execution(greet)\n",
    0,
  ]);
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
  [{ "jest.config.cjs": "module.exports = {};" }, "module.exports = withWeftwork(module.exports);"],
  [{ "package.json": { jest: { bail: 1 }, devDependencies: { jest: "*" } } }, 'withWeftwork({\n    "bail": 1\n  });'],
  [
    { "next.config.ts": "const mine = {};\nexport default withMdx(mine);" },
    "export default withWeftwork(withMdx(mine));",
  ],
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
