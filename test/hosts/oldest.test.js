// The oldest compilers that Weftwork works with, and the messages for hosts that lack what it needs. tsc.test.js runs
// `weftwork tsc` on the oldest TypeScript.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, expect, inject, test } from "vitest";
import { succeed } from "../support/project.js";
import { BANK, BANK_PRINTS, example, traced } from "./support.js";

/** A project in the set `versions`, with the package `name` of the oldest set installed as `as`. */
function withOld(name, as, files, versions = "oldest") {
  const it = example(undefined, { ...BANK, ...files }, versions);
  const place = path.join(it.folder, "node_modules", as);
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.symlinkSync(path.join(inject("installs").oldest, "node_modules", name), place);
  return it;
}

const tsconfig = (more) => ({
  compilerOptions: { target: "es2022", module: "nodenext", lib: ["es2022"], types: [], skipLibCheck: true, ...more },
  include: ["src"],
});

test("run works with the lowest version of each compiler package that Weftwork depends on", () => {
  const load = createRequire(path.join(inject("installs").oldest, "node_modules/weftwork/package.json"));
  const compilers = Object.entries(load("./package.json").dependencies).filter(([name]) => /babel|swc/.test(name));
  const installed = compilers.map(([name]) => [name, `^${load(`${name}/package.json`).version}`]);
  expect(installed).toEqual(compilers);

  const it = example(undefined, { ...BANK, "package.json": { type: "commonjs" } }, "oldest");
  expect(succeed(it.sh("weftwork run --compiler swc src/main.ts"))).toBe(BANK_PRINTS);
  expect(succeed(it.sh("weftwork run src/main.ts", { NODE_OPTIONS: "--no-addons" }))).toBe(BANK_PRINTS);
});

describe("TypeScript", () => {
  const CHECKED = {
    "tsconfig.json": tsconfig(),
    "weftwork.config.json": traced("call(* Account.deposit(..))", { types: "checker" }),
    "src/open.ts": 'import { Account } from "./bank.js";\nexport const open = () => [new Account()];',
    "src/main.ts": 'import { open } from "./open.js";\nfor (const account of open()) account.deposit(1);',
  };

  // SWC has `Object` for the alias, and decorates the static member first.
  const DECORATED = {
    "package.json": { type: "commonjs" },
    "tsconfig.json": tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
    "weftwork.config.json": { include: ["src/**"] },
    "src/main.ts": `Object.assign(Reflect, { metadata: (_: string, type: any) => (_: object, key: string) => console.log(key, type.name) });
      type Id = string;
      const mark = (..._: unknown[]) => {};
      export class Order { @mark static count: number; @mark id!: Id; }`,
  };

  test("5.0 answers for the checker", () => {
    const it = withOld("typescript", "typescript", CHECKED);
    expect(succeed(it.sh("weftwork run src/main.ts"))).toBe("before call(Account.deposit)\n");
  });

  test("5.0 compiles legacy decorators, or says why it cannot", () => {
    const it = withOld("typescript", "typescript", DECORATED);
    expect(it.sh("weftwork run src/main.ts")).toEqual({ status: 0, stdout: "id String\ncount Number\n", stderr: "" });
    it.edit("src/main.ts", "type Id", 'import os = require("node:os");\nconsole.log(typeof os.EOL);\ntype Id');
    expect(it.sh("weftwork run src/main.ts")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("string\n"),
      stderr: expect.stringContaining("TypeScript 5.0.2 cannot keep `import x = require()`"),
    });
  });

  test("5.0 builds for Nest", () => {
    const files = {
      "package.json": { private: true },
      "tsconfig.json": tsconfig({ module: "commonjs", lib: undefined, outDir: "dist" }),
      "nest-cli.json": { sourceRoot: "src", compilerOptions: { plugins: ["weftwork/nest"] } },
    };
    const it = withOld("typescript", "typescript", files, "current");
    expect(succeed(it.sh("nest build && node dist/main.js"))).toBe(BANK_PRINTS);
  });

  test("4.9 is refused, and leaves legacy decorators to SWC with a warning", () => {
    const it = withOld("typescript-4", "typescript", CHECKED);
    const cause = "typescript: Weftwork cannot use the API of TypeScript 4.9.5.\n  Install TypeScript 5 or 6.";
    for (const command of ["weftwork tsc", "weftwork run src/main.ts"])
      expect(it.sh(command)).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
    it.write(DECORATED);
    expect(it.sh("weftwork run src/main.ts")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("warning: typescript: TypeScript 4.9.5 is too old to compile woven code"),
    });
  });

  test.each(["executeCommandLine", "getOutputPathsFor"])("one without %s is reported", (name) => {
    const real = path.join(inject("installs").current, "node_modules/typescript");
    const it = example(undefined, {
      ...BANK,
      "node_modules/typescript/index.js": `module.exports = { ...require(${JSON.stringify(real)}), ${name}: undefined };`,
    });
    expect(it.sh("weftwork tsc")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(new RegExp(`^typescript: TypeScript [\\d.]+ lacks ${name}, which Weftwork needs`)),
    });
  });
});

describe("Babel", () => {
  // Weaving moves the body of the generator, and takes the optional chain apart.
  const PROGRAM = `function* talk() { try { const got = yield 1; yield got * 2; } finally { console.log("cleanup"); } }
    class Base { name() { return "base"; } }
    class Child extends Base { name(end = "!") { const own = () => super.name(); return own() + end; } }
    const talker = talk();
    const child = new Child();
    console.log(talker.next(), talker.next(4), child?.name().trim(), child.absent?.().trim());`;
  const CONFIG = {
    aspects: [{ module: "./pass.js", advice: [{ around: "execution(* *(..)) || call(* *(..))", use: "pass" }] }],
  };
  /** Weaves in place the files that it is given after the name of the host. */
  const WEAVE = `const [, , host, ...files] = process.argv;
    for (const file of files) {
      const parserOpts = { plugins: ["optionalChaining"] };
      const options = { plugins: [require.resolve("weftwork/babel")], parserOpts, ...(host && { caller: { name: host } }) };
      require("node:fs").writeFileSync(file, require("babel").transformFileSync(file, options).code);
    }`;
  const FILES = {
    "weftwork.config.json": CONFIG,
    "weave.cjs": WEAVE,
    "pass.js": "export const pass = (jp) => jp.proceed();",
    "sum.js": "export const sum = (a, b) => a + b;",
  };

  test.each([
    ["7.0.0", "babel-7-0"],
    ["7.17.0", "babel-7-17"],
  ])("%s weaves a program that then prints what it did", (version, name) => {
    const load = createRequire(path.join(inject("installs").oldest, "node_modules", name, "package.json"));
    expect(load("@babel/traverse/package.json").version).toBe(version);
    const it = withOld(name, "babel", { ...FILES, "main.js": PROGRAM });
    const unwoven = succeed(it.sh("node main.js"));
    expect(succeed(it.sh('node weave.cjs "" main.js && node main.js'))).toBe(unwoven);
    expect(it.read("main.js")).toContain("weftwork/runtime");
  });

  test("one that cannot tell a watcher what weaving read says so, and one that can is silent", () => {
    const stderrOf = (name) => withOld(name, "babel", FILES).sh("node weave.cjs babel-loader sum.js").stderr;
    expect(stderrOf("babel-7-0")).toContain("warning: weftwork/babel: Babel 7.0.0 does not pass on which files");
    expect([stderrOf("babel-7-17"), stderrOf("@babel/core")]).toEqual(["", ""]);
  });

  test("6 is refused", () => {
    expect(withOld("babel-6", "babel", FILES).sh('node weave.cjs "" sum.js')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("This plugin needs Babel 7 or 8, and was loaded by Babel 6.26.3."),
    });
  });
});

test("Nest's plugin says so if it is given no program", () => {
  const it = example(undefined, BANK);
  expect(it.sh(`node -e 'require("weftwork/nest").before({})'`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("needs the TypeScript program that Nest hands to its plugins"),
  });
});

test("Metro gets Weftwork's stamp from a config that is a function", () => {
  const it = example(
    undefined,
    {
      ...BANK,
      "metro.config.cjs":
        'module.exports = require("weftwork/metro").withWeftwork(async () => ({ cacheVersion: "own" }));',
      "show.cjs":
        'require("metro").loadConfig({ config: "metro.config.cjs" }).then((it) => console.log(it.cacheVersion));',
    },
    "more",
  );
  expect(succeed(it.sh("node show.cjs"))).toMatch(/^own\|weftwork:[0-9a-f]{64}\n$/);
});
