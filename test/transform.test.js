// `weftwork/transform`, which weaves and compiles nothing. The fixtures run through it too, in `fixtures.test.js`.
import fs from "node:fs";
import path from "node:path";
import { TraceMap, eachMapping, originalPositionFor } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { weaveSource } from "weftwork/transform";
import { load } from "./support/compilers.js";
import { ADVICE_SETS } from "./support/observer.js";
import { EVERY_FUNCTION, configWith, project, root, succeed } from "./support/project.js";
import { bothWays } from "./support/same-tree.js";

const BANK = {
  ...configWith([{ before: "execution(* Bank.*(..))", use: "log" }]),
  "src/aspects.js": "export function log() {}",
};
const SETS = { functions: [{ around: EVERY_FUNCTION, use: "pass" }], ...ADVICE_SETS };
const observing = (set) => ({ aspects: [{ module: "observer", advice: SETS[set] }] });
const weave = (source, set = "functions", filename = "a.ts") =>
  weaveSource(source, { filename, config: observing(set) });

function weaveFile(scratch, filename, options) {
  return weaveSource(scratch.read(filename), { filename, cwd: scratch.folder, ...options });
}

function sourcesIn(folder) {
  const names = fs.readdirSync(path.join(root, folder)).filter((name) => /\.[cm]?[jt]sx?$/.test(name));
  return names.map((name) => [name, fs.readFileSync(path.join(root, folder, name), "utf8")]);
}

describe.each(Object.keys(SETS))("with %s advice", (set) => {
  test.each(sourcesIn("fixtures/_syntax"))("%s is printed as the tree that Babel makes", (name, source) => {
    const { text, babel, lost } = bothWays(source, path.join(root, name), observing(set));
    expect(text).toEqual(babel);
    expect(lost).toEqual([]);
  });

  test.each(sourcesIn("fixtures/_syntax"))("each name and literal of %s maps to its own place", (name, lf) => {
    const source = set === "after" ? `\ufeff${lf.replace(/^#!.*/, "").replaceAll("\n", "\r\n")}` : lf;
    const { code, map } = weave(source, set, name);
    const [woven, written] = [code, source].map((text) => text.split(/\r?\n/));
    const wordAt = (lines, line, column) => /^[\p{ID_Continue}$]+/u.exec(lines[line - 1].slice(column))?.[0];
    const mapped = new Set();
    eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
      if (wordAt(woven, generatedLine, generatedColumn) === wordAt(written, originalLine, originalColumn))
        mapped.add(`${originalLine}:${originalColumn}`);
    });
    const plugins = ["decorators-legacy", "decoratorAutoAccessors", "deprecatedImportAssert", "typescript"];
    const options = { sourceType: "module", plugins: [...plugins, ...(name.endsWith("x") ? ["jsx"] : [])] };
    const unmapped = [];
    // Arguments are the same words wherever weaving puts them.
    load("@babel/types").traverseFast(load("@babel/parser").parse(source, options), (node) => {
      for (const { type, loc } of node.arguments ?? [])
        if (/^(Identifier|NumericLiteral)$/.test(type) && !mapped.has(`${loc.start.line}:${loc.start.column}`))
          unmapped.push(loc.start);
    });
    expect([unmapped, mapped.size > 20]).toEqual([[], true]);
  });
});

test("so are rxjs's classes", () => {
  for (const [name, source] of sourcesIn("node_modules/rxjs/src/internal")) {
    const { text, babel, lost } = bothWays(source, path.join(root, name), observing("before"));
    expect([name, lost, text]).toEqual([name, [], babel]);
  }
});

test("a frame in woven code maps to the name of its function", () => {
  const { code, map } = weave("const é = '𝒳'; export function pay() {}", "before");
  const before = code.slice(0, code.indexOf("new _JoinPoint")).split("\n");
  const position = originalPositionFor(new TraceMap(map), { line: before.length, column: before.at(-1).length });
  expect(position).toMatchObject({ source: path.resolve("a.ts"), line: 1, column: 32 });
});

test("a .cjs file is CommonJS, though it may look as if it awaited", () => {
  expect(weave("function f() {}\nf(await + 1);", "functions", "a.cjs").code).toMatch(/^const .* = require\(/);
});

test("what is not advised keeps its text", () => {
  const kept = "const  odd =\t[ 0x10 ,'a' , ]  // note\n\n\ntype T={a?:1}\nenum E{A}";
  expect(weave(`${kept}\nexport function f() { ${kept} }`).code.split(kept)).toHaveLength(3);
});

describe("comments that tools read", () => {
  test("pragmas, licences and directives stay above the imports", () => {
    const head =
      '/*! MIT */\n// @ts-check\n/** @jsxImportSource preact */\n"use client";\n/** @jsxRuntime automatic */\n';
    const { code } = weave(
      `#!/usr/bin/env node\n${head}/** About f. */\nexport const f = () => <p />;`,
      "before",
      "a.tsx",
    );
    expect(code.split("import {")[0]).toBe(`#!/usr/bin/env node\n${head.replace('"use', '// @ts-nocheck\n"use')}`);
    expect(code).toContain("/** About f. */\nexport const f");
  });

  test.each(Object.keys(SETS))("those of bundlers stay at their calls under %s advice", (set) => {
    const source = `export function f() {
      use(/* @__PURE__ */ make(), /*#__PURE__*/ new Thing());
      return import(/* webpackChunkName: "lazy" */ name() /* webpackPrefetch: true */);
    }`;
    const { code } = weave(source, set);
    expect(code.match(/__PURE__ ?\*\/\s+(new Thing|make|_\w+)\(/g)).toHaveLength(2);
    const imported = [];
    load("@babel/types").traverseFast(load("@babel/parser").parse(code, { sourceType: "module" }), (node) => {
      if (node.callee?.type === "Import") imported.push(code.slice(node.start, node.end));
    });
    expect(imported).toEqual([expect.stringMatching(/webpackChunkName: "lazy"[^]*webpackPrefetch: true/)]);
  });

  test("one that has lost its place is never put before other code", () => {
    const { code } = weave("export function f() /* @__NO_SIDE_EFFECTS__ */ {}");
    expect(code).toMatch(/\n\/\* @__NO_SIDE_EFFECTS__ \*\/\n$/);
  });

  test("an erased tag leaves its line break, which may end a statement", () => {
    const config = { annotations: { Log: {} } };
    const { code } = weaveSource("let a = 1 /**\n @Log */ function f() {}", { filename: "a.js", config });
    expect(code).toBe("let a = 1 \n function f() {}\n");
  });
});

describe("the result", () => {
  test("is undefined for a file that cannot match, which is not even parsed and still depends on the config", () => {
    const [scratch, watched] = [project({ ...BANK, "src/a.ts": "not {{ code" }), []];
    expect(weaveFile(scratch, "src/a.ts", { watch: (file) => watched.push(file) })).toBe(undefined);
    expect(watched).toEqual([path.join(scratch.folder, "weftwork.config.json")]);
  });

  test("imports its aspect by the name of its source, and depends on that and on the base class", () => {
    const scratch = project({
      ...configWith([{ before: "execution(* Base+.*(..))", use: "log" }]),
      "src/aspects.ts": "export function log() {}",
      "src/middle.ts": "class Base {}\nexport class Middle extends Base {}",
      "src/a.ts": 'import { Middle } from "./middle";\nexport class Bank extends Middle { open() {} }',
    });
    const { code, dependencies } = weaveFile(scratch, "src/a.ts");
    expect(code).toContain('from "./aspects.ts"');
    const names = dependencies.map((file) => path.relative(scratch.folder, file));
    expect(names).toEqual(["weftwork.config.json", "src/middle.ts", "src/aspects.ts"]);
  });

  test("has the warnings, and `warn` gets those of a file that stays as it is", () => {
    const config = { declare: [{ warning: "call(* alert(..))", message: "No alert." }] };
    const [said, source] = [[], "alert('1');"];
    const options = { filename: "a.js", warn: (message) => said.push(message) };
    expect(weaveSource(source, { ...options, config })).toBe(undefined);
    const { warnings } = weaveSource(`${source} function f() {}`, {
      ...options,
      config: { ...config, ...observing("functions") },
    });
    expect([said, warnings]).toEqual(Array(2).fill([expect.stringMatching(/^a\.js:1:1: No alert\./)]));
  });

  test("goes by the environment that is given", () => {
    const config = { aspects: [{ ...observing("functions").aspects[0], environments: ["test"] }] };
    const isWoven = (environment) => !!weaveSource("function f() {}", { filename: "a.js", config, environment });
    expect(["test", "staging"].map(isWoven)).toEqual([true, false]);
  });

  test("follows an annotation that is declared during a build", () => {
    const source = (head) => `${head}\nexport class Bank { @Log open() {} }`;
    const scratch = project({ "weftwork.config.mjs": "export default {};", "src/a.ts": source("") });
    expect(weaveFile(scratch, "src/a.ts")).toBe(undefined);
    scratch.write({ "src/a.ts": source('import { annotation } from "weftwork"; const Log = annotation();') });
    expect(weaveFile(scratch, "src/a.ts").code).not.toContain("@Log");
  });
});

describe("bad input", () => {
  test.each([
    [[Buffer.from("1"), { filename: "a.js" }], "takes the source as a string"],
    [["1"], "needs a file name"],
    [["1", "a.js"], "needs a file name"],
    [["1", { filename: "a.js", fileName: "a.js" }], 'no option "fileName"'],
    [["1", { filename: "file:///a.js" }], 'The "filename" of weaveSource must be a path'],
    ...[new URL("file:///a.json"), Promise.resolve({}), true, []].map((config) => [
      ["1", { filename: "a.js", config }],
      "must be a config object",
    ]),
    [["1", { filename: "a.js", watch: true }], "must be a function"],
    [["// @flow\nfunction f(a: ?number) {}", { filename: "a.js", config: observing("before") }], "Use weftwork/babel"],
    [["1", { filename: "a.css" }], "Only JavaScript, TypeScript and components"],
    [["1", { filename: "a.js", config: "none.json" }], "none.json: This config file cannot be read."],
  ])("%j is refused", (args, message) => {
    expect(() => weaveSource(...args)).toThrow(message);
  });

  test.each(["function f( {", "function f() { a b }", "function f() { 'open }"])("%s is a syntax error", (source) => {
    expect(() => weave(`// é\n${source}`)).toThrow(/^a\.ts:2:\d+: .*\n.*\n.*\^\n {2}Fix this syntax error\.$/);
  });

  test("an expression of 4,000 terms is woven, one that nests without end is refused, and the next file is woven", () => {
    expect(weave(`const f = () => a${" + a.b".repeat(4000)};`, "before").code).toContain("_JoinPoint");
    const deep = `const f = () => ${"(".repeat(100_000)}1${")".repeat(100_000)};`;
    expect(() => weave(deep)).toThrow("a.ts: This code is nested too deeply to be read.");
    expect(weave("function f() {}").code).toContain("_JoinPoint");
  });
});

test("no host that hands over text loads Babel, and V8's flags are left as they were", () => {
  const scratch = project({
    ...configWith([{ before: "execution(* Base+.*(..))", use: "log" }]),
    "src/aspects.js": "export function log() {}",
    "src/base.ts": "export class Base {}",
    "src/a.ts": 'import { Base } from "./base.js";\nexport class Bank extends Base { open() {} }',
    "spy.cjs": `const [fs, v8] = [require("node:fs"), require("node:v8")];
      const flags = v8.cachedDataVersionTag();
      process.on("exit", () => fs.writeSync(2, JSON.stringify([Object.keys(require.cache).some((it) => it.includes("@babel")), v8.cachedDataVersionTag() === flags])));`,
    "hosts.js": `for (const name of ["vite", "rollup", "rolldown", "esbuild", "webpack", "rspack", "next", "loader"]) await import("weftwork/" + name);
      const { weaveSource } = await import("weftwork/transform");
      console.log(weaveSource((await import("node:fs")).readFileSync("src/a.ts", "utf8"), { filename: "src/a.ts" }).code);`,
  });
  const cli = path.join(root, "dist/cli.js");
  const commands = [
    ["check"],
    ["match", "call(* *(..)) || within(Bank)"],
    ["report"],
    ["build", "src", "--out-dir", "dist"],
  ];
  for (const args of [["hosts.js"], ...commands.map((it) => [cli, ...it])]) {
    const result = scratch.node("--require", "./spy.cjs", ...args);
    expect([args, succeed(result) !== "", result.stderr]).toEqual([args, true, "[false,true]"]);
  }
  expect(scratch.node("--require", "./spy.cjs", cli, ...commands[3], "--compiler", "babel").stderr).toBe("[true,true]");
});
