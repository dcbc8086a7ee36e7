// `run` and `register` keep what they compile, and no edit is hidden by that.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMPILERS, configWith, project, root, run, succeed } from "../support/project.js";

const advice = (use, more) => ({
  "weftwork.config.json": {
    aspects: [{ module: "./src/aspects.ts", advice: [{ before: "execution(* Model+.*(..))", use }], ...more }],
  },
});
const FILES = {
  ...advice("show"),
  "src/aspects.ts": "export const show = (jp) => console.log(`show ${jp}`), tell = (jp) => console.log(`tell ${jp}`);",
  "src/model.ts": "export class Model {}",
  "src/base.js": 'import { Model } from "./model.ts";\nexport class Base extends Model {}',
  "src/main.ts": `import { Base } from "./base";
    class Bank extends Base { unset?: number; open() { return Object.keys(this).length; } }
    console.log(new Bank().open());`,
};
const FIRST = "show execution(Bank.open)\n1\n";

function setUp(compiler, files = FILES) {
  const scratch = project(files);
  const folder = path.join(scratch.folder, "node_modules/.cache/weftwork");
  const entries = () => fs.readdirSync(folder).flatMap((name) => (name.startsWith(".") ? [] : path.join(folder, name)));
  const env = (more) => ({ cwd: scratch.folder, env: { WEFTWORK_COMPILER: compiler, ...more } });
  return {
    ...scratch,
    entries,
    /** An entry that is written again is a new file. */
    identities: () => entries().map((file) => [file, fs.statSync(file).ino, fs.statSync(file).mtimeMs].join()),
    start: (more) => run(process.execPath, ["--import", "weftwork/register", "src/main.ts"], env(more)),
  };
}

describe.each(COMPILERS)("%s", (compiler) => {
  test("a second start compiles nothing, and says and shows the same", () => {
    const declare = [{ warning: "call(* keys(..))", message: "Slow." }];
    const config = { ...advice("show")["weftwork.config.json"], declare };
    const it = setUp(compiler, {
      ...FILES,
      "weftwork.config.json": config,
      "src/main.ts": `${FILES["src/main.ts"]}\nnull.a;`,
    });
    const [first, written] = [it.start(), it.identities()];
    expect(first).toMatchObject({ stdout: FIRST, stderr: expect.stringMatching(/Slow\.[^]*main\.ts:4:/) });
    expect(it.start()).toEqual(first);
    expect([written.length, it.identities()]).toEqual([4, written]);
  });

  test("no edit is hidden", () => {
    const it = setUp(compiler);
    expect(succeed(it.start())).toBe(FIRST);
    const steps = [
      ["the config", advice("tell"), "tell execution(Bank.open)\n1\n"],
      ["the aspect", { "src/aspects.ts": "export const tell = () => console.log('told');" }, "told\n1\n"],
      [
        "a new tsconfig",
        { "tsconfig.json": { extends: "./base.json" }, "base.json": { compilerOptions: { target: "es2020" } } },
        "told\n0\n",
      ],
      ["what it extends", { "base.json": { compilerOptions: { target: "es2022" } } }, "told\n1\n"],
      ["a base class", { "src/base.js": "export class Base {}" }, "1\n"],
      ["a file that an import now finds first", { "src/base.ts": FILES["src/base.js"] }, "told\n1\n"],
      ["the source", { "src/main.ts": FILES["src/main.ts"].replaceAll("length", "join()") }, "told\nunset\n"],
    ];
    for (const [what, files, printed] of steps) {
      it.write(files);
      expect([what, succeed(it.start())]).toEqual([what, printed]);
    }
  });
});

test("nor is the environment, or the package's type", () => {
  const it = setUp("swc", {
    "weftwork.config.json": {
      aspects: [{ module: "a", environments: ["production"], advice: [{ before: "execution(* f())", use: "a" }] }],
    },
    "node_modules/a/package.json": {},
    "node_modules/a/index.js": "exports.a = () => console.log('advice');",
    "src/main.ts": "function f() {}\nf();\nconsole.log(typeof require);",
  });
  const printed = ["production", "test", "production"].map((NODE_ENV) => succeed(it.start({ NODE_ENV })));
  expect(printed).toEqual(["advice\nundefined\n", "undefined\n", "advice\nundefined\n"]);
  it.write({ "package.json": {} });
  expect(succeed(it.start({ NODE_ENV: "production" }))).toBe("advice\nfunction\n");
});

test("nor is a change of Weftwork itself", () => {
  const it = setUp("swc");
  const copy = path.join(it.folder, "node_modules/weftwork");
  fs.rmSync(copy);
  for (const name of ["package.json", "dist", "packages/engine/engine.wasm"])
    fs.cpSync(path.join(root, name), path.join(copy, name), { recursive: true });
  fs.symlinkSync(path.join(root, "node_modules"), path.join(copy, "node_modules"), "junction");
  expect(succeed(it.start())).toBe(FIRST);
  const before = it.identities();
  fs.appendFileSync(path.join(copy, "dist/import-hooks.js"), "\n");
  expect(succeed(it.start())).toBe(FIRST);
  expect(it.identities().filter((entry) => before.includes(entry))).toEqual([]);
});

test("each compiler has entries of its own, and so has the default", () => {
  const it = setUp("");
  const counts = ["", ...COMPILERS, ""].map((WEFTWORK_COMPILER) => {
    expect(succeed(it.start({ WEFTWORK_COMPILER }))).toBe(FIRST);
    return it.entries().length;
  });
  expect(counts).toEqual([4, 8, 12, 12]);
});

test("an entry that is damaged or half written is passed over, and mended", () => {
  const it = setUp("swc");
  succeed(it.start());
  const sound = it.entries().map((file) => fs.readFileSync(file, "utf8"));
  const damages = [
    (text) => text.slice(0, text.length / 2),
    () => "",
    (text) => text.replaceAll("o", "0"),
    (text) => text.slice(65),
  ];
  for (const shift of [0, 2]) {
    it.entries().forEach((file, n) => fs.writeFileSync(file, damages[(n + shift) % 4](sound[n])));
    expect(it.start()).toEqual({ status: 0, stdout: FIRST, stderr: "" });
    expect(it.entries().map((file) => fs.readFileSync(file, "utf8"))).toEqual(sound);
  }
});

test("WEFTWORK_CACHE names another folder or turns it off, and one that cannot be written does no harm", () => {
  const it = setUp("swc");
  for (const WEFTWORK_CACHE of ["off", "0", "kept", "package.json/kept"])
    expect(it.start({ WEFTWORK_CACHE })).toEqual({ status: 0, stdout: FIRST, stderr: "" });
  expect(succeed(it.weftwork("run", "--no-cache", "src/main.ts"))).toBe(FIRST);
  expect(["off", "0", "kept", "node_modules/.cache"].map(it.exists)).toEqual([false, false, true, false]);
});

test("a project with no packages has it in .weftwork, where git does not see it", () => {
  const scratch = project({ ...configWith([]), "src/aspects.js": "", "src/main.ts": "console.log(1 as number);" });
  fs.rmSync(path.join(scratch.folder, "node_modules"), { recursive: true });
  expect(succeed(scratch.weftwork("run", "src/main.ts"))).toBe("1\n");
  expect([scratch.read(".weftwork/cache/.gitignore"), scratch.exists("node_modules")]).toEqual(["*\n", false]);
});
