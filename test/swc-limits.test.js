// SWC never answers a plugin that reads or writes too often for one file. Each of these would pass that limit.
import path from "node:path";
import { expect, test } from "vitest";
import { COMPILERS, project, root, run, succeed } from "./support/project.js";

const READY_MADE = { include: ["src/**"], aspects: ["weftwork/aspects"] };
const BASE = "export class Base {\n  /** @Authorize */\n  remove() {}\n}\n";
const subclass = (name, from) =>
  `import { Base } from "${from}";\nexport class ${name} extends Base {\n  remove() {}\n}\n`;
const numbers = Array.from({ length: 100 }, (_, n) => n);
const filesOf = (entry) => Object.fromEntries(numbers.map(entry));

function weave({ folder }, compiler = "swc") {
  const script = path.join(root, "test/support/weave-folder.js");
  return run(process.execPath, [script, compiler], { cwd: folder, timeout: 120_000 });
}

/** The barrel passes on a hundred subclasses, and then the base class. */
const behindBarrel = (name) =>
  project({
    ...filesOf((n) => [`lib/m${n}.ts`, subclass(`M${n}`, "./index")]),
    "lib/index.ts": [...numbers.map((n) => `m${n}`), name].map((it) => `export * from "./${it}";`).join("\n"),
    [`lib/${name}.ts`]: BASE,
    "src/own.ts": subclass("Own", "../lib/index"),
    "weftwork.config.json": READY_MADE,
  });

test.each(COMPILERS)("%s finds a guard at the end of a long barrel", (compiler) => {
  expect(weave(behindBarrel("base.model"), compiler)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("Own.remove does not get the @Authorize of Base.remove"),
  });
});

test("the plugin says so where it cannot reach a base class", () => {
  expect(weave(behindBarrel("other"))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("src/own.ts: A base class lies behind more files than SWC lets a plugin read"),
  });
});

test("it gives a hundred warnings about one file", () => {
  const source = numbers.map((n) => `/** @Authorise("a") */\nexport function f${n}() {}`).join("\n");
  const { status, stderr } = weave(project({ "src/many.ts": source, "weftwork.config.json": READY_MADE }));
  expect([status, stderr.match(/^warning: src\/many\.ts/gm).length]).toEqual([0, 100]);
});

test("it takes an index that was made from a hundred files, and sees an edit of any", () => {
  const advice = [{ before: "execution(* Base+.*(..))", use: "see" }];
  const files = {
    ...filesOf((n) => [`lib/m${n}.ts`, `import { Base } from "./base";\nexport class M${n} extends Base {}\n`]),
    "lib/base.ts": "export class Base {}",
    "see.js": "export function see() {}",
    "src/own.ts": `${numbers.map((n) => `import { M${n} } from "../lib/m${n}";`).join("\n")}
      export class Own extends M99 {\n  remove() {}\n}\n`,
    "weftwork.config.json": {
      include: ["src/**"],
      aspects: [{ module: "./see.js", advice }],
    },
  };
  const scratch = project(files);
  succeed(scratch.weftwork("compile"));
  expect(weave(scratch)).toMatchObject({ status: 0, stderr: "" });
  expect(scratch.read("src/own.js")).toContain("see");
  scratch.write({ "lib/m99.ts": "export class M99 {}" });
  expect(weave(scratch)).toMatchObject({ status: 1, stderr: expect.stringContaining("lib/m99.ts has changed") });
});

test("it refuses a config with more modules than it may read", () => {
  const advice = [{ before: "execution(* *(..))", use: "see" }];
  const scratch = project({
    ...filesOf((n) => [`aspects/a${n}.js`, "export function see() {}"]),
    "src/own.js": "export function f() {}",
    "weftwork.config.json": { aspects: numbers.map((n) => ({ module: `./aspects/a${n}.js`, advice })) },
  });
  expect(weave(scratch)).toMatchObject({ status: 1, stderr: expect.stringContaining("that SWC lets a plugin read") });
});
