import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, start } from "./support/processes.js";
import { COMPILERS, configWith, project, root, succeed } from "./support/project.js";

const AROUND = {
  ...configWith([{ around: "execution(* *(..)) || set(* *)", use: "show" }]),
  "src/aspects.js": "export function show(jp) { console.log(`${jp}`); return jp.proceed(); }",
};
const THROWS = `interface Unused {}

function fail(reason: string): never {
  throw new Error(reason);
}
fail("on purpose");`;

describe.each(COMPILERS)("with %s", (compiler) => {
  test("run passes arguments and the exit code on", () => {
    const scratch = project({ ...AROUND, "src/main.ts": "console.log(process.argv.slice(2)); process.exit(3);" });
    expect(scratch.weftwork("run", "src/main.ts", "--compiler", compiler, "--port", "80", "--help")).toEqual({
      status: 3,
      stdout: "[ '--port', '80', '--help' ]\n",
      stderr: "",
    });
  });

  test("run weaves what is imported and required, in every dialect", () => {
    const scratch = project({
      ...configWith([{ before: "execution(* *(..))", use: "show" }]),
      "package.json": {},
      "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "Array", paths: { "@/*": ["./src/*"] } } },
      "src/aspects.js": "exports.show = (jp) => console.log(`${jp}`);",
      "src/main.mts":
        'import { view } from "./view"; import legacy from "./legacy.cjs"; import { typed } from "./typed.cjs"; view(); legacy(); typed();',
      "src/view.tsx": "export const view = (): unknown => <p />;",
      "src/typed.cts": "export function typed(): void {}",
      "src/legacy.cjs": 'module.exports = function legacy() { require("@/helper").help(); };',
      "src/helper.ts":
        "const Secret = (...args: unknown[]) => {};\nclass A { static help(@Secret a?: string) {} }\nexport const help = A.help;",
    });
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, "src/main.mts"))).toBe(
      "execution(view)\nexecution(legacy)\nexecution(Secret)\nexecution(A.help)\nexecution(typed)\n",
    );
  });

  test.each(["aspect-classes", "project-index"])("run needs no other step for %s", (name) => {
    const scratch = project({}, { copy: path.join(root, "fixtures", name) });
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, "src/main.ts"))).toBe(scratch.read("expected.txt"));
  });

  test("stack traces point at the source, in run and in a build", () => {
    const scratch = project({ ...AROUND, "src/main.ts": THROWS });
    succeed(scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
    for (const { stderr } of [
      scratch.weftwork("run", "--compiler", compiler, "src/main.ts"),
      scratch.node("--enable-source-maps", "dist/main.js"),
    ]) {
      const frames = stderr.match(/^ +at .*src\/main\.ts:\d+:\d+/gm).map((frame) => frame.split("main.ts:")[1]);
      expect([frames[0], frames.at(-1)]).toEqual(["4:9", "6:1"]);
    }
  });

  test("a build reaches aspects inside and outside the sources, from any depth", () => {
    const advice = [{ before: "execution(* *(..))", use: "show" }];
    const scratch = project({
      "weftwork.config.json": {
        aspects: [
          { module: "./aspects/outer.js", advice },
          { module: "./src/inner.ts", advice },
        ],
      },
      "aspects/outer.js": 'export const show = () => console.log("outer");',
      "src/inner.ts": 'export const show = (): void => console.log("inner");',
      "src/deep/main.ts": 'import { name } from "../name.ts"; (function main() { console.log(name); })();',
      "src/name.ts": 'export const name = "main";',
      "src/types.d.ts": "declare const a: string;",
      "src/data.json": "[]",
    });
    succeed(scratch.weftwork("build", "src", "--out-dir", "out/node", "--compiler", compiler, "--no-source-maps"));
    expect(fs.readdirSync(path.join(scratch.folder, "out/node"), { recursive: true }).sort()).toEqual([
      "data.json",
      "deep",
      "deep/main.js",
      "inner.js",
      "name.js",
    ]);
    expect(succeed(scratch.node("out/node/deep/main.js"))).toBe("outer\ninner\nmain\n");
  });

  test("a build gives the same bytes from any folder", () => {
    const [first, second] = ["a-", "another-"].map((prefix) => {
      const scratch = project({ ...AROUND, "src/main.ts": THROWS }, { prefix });
      succeed(scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
      return scratch.read("dist/main.js") + scratch.read("dist/main.js.map");
    });
    expect(second).toBe(first);
  });

  test("a failed build reports every file and writes none", () => {
    const scratch = project({
      "weftwork.config.json": { declare: [{ error: "execution(bad(..))", message: "Rename it." }] },
      "src/a.js": "function bad() {}",
      "src/b.js": "let = = ;",
      "src/c.js": "",
    });
    const { status, stderr } = scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler);
    expect(status).toBe(1);
    expect(stderr.split("\n\n")[0]).toBe(`src/a.js:1:10: Rename it.
  1 | function bad() {}
    |          ^^^
  The config's "declare" picks out execution(bad).`);
    expect(stderr).toContain("src/b.js");
    expect(scratch.exists("dist")).toBe(false);
  });
});

test.each([
  [["build", "src", "--out-dir", "src"], 1, "src: The output would go among the sources."],
  [["build", "src", "--out-dir", "link"], 1, "link: The output would go among the sources."],
  [["build", "src", "--out-dir", "."], 1, "src/src/main.js: Its output would overwrite the source src/main.js."],
  [["build", "twins", "--out-dir", "dist"], 1, "twins/a.ts: Its output would overwrite that of twins/a.js."],
  [["build", "src/src", "--out-dir", "package.json"], 1, "package.json/main.js: This cannot be written: EEXIST."],
  [["build", "nowhere", "--out-dir", "dist"], 1, "nowhere: There is no such folder or file."],
  [["run", "nothing.js"], 1, "nothing.js: There is no such file."],
  [["build", "src"], 2, "weftwork build needs --out-dir DIR."],
  [["run", "--compiler", "tsc", "src/main.js"], 2, '--compiler is babel or swc, not "tsc".'],
  [["compile", "--out-dir", "dist"], 2, "weftwork compile has no option --out-dir."],
  [
    ["biuld"],
    2,
    'Unknown command "biuld". Use one of: init, check, verify, match, explain, diff, report, run, build, tsc, compile.',
  ],
])("weftwork %j is refused", (args, code, message) => {
  const scratch = project({
    "weftwork.config.json": {},
    "src/main.js": "// mine",
    "src/src/main.js": "",
    "twins/a.js": "",
    "twins/a.ts": "",
  });
  fs.symlinkSync("src", path.join(scratch.folder, "link"));
  const { status, stderr } = scratch.weftwork(...args);
  expect([status, stderr.split("\n")[0]]).toEqual([code, message]);
  expect(scratch.read("src/main.js")).toBe("// mine");
});

test("a broken tsconfig.json is named", () => {
  const scratch = project({ "weftwork.config.json": {}, "tsconfig.json": { extends: "missing" }, "main.ts": "" });
  expect(scratch.weftwork("run", "main.ts").stderr).toMatch(/^main.ts: The tsconfig.json that applies .*'missing'/);
});

test("compile --watch indexes again only the files that an edit reaches, and survives a syntax error", async () => {
  const scratch = project({}, { copy: path.join(root, "fixtures/project-index") });
  const child = start(process.execPath, [path.join(root, "dist/cli.js"), "compile", "--watch"], {
    cwd: scratch.folder,
  });
  // One save can be reported more than once, so each step waits for its own effect.
  const model = scratch.read("src/models/core/model.ts");

  await eventually(child.output).toContain("indexed 4 files");
  scratch.write({ "src/models/user.ts": `${scratch.read("src/models/user.ts")}\n// edited` });
  await eventually(child.output).toContain("indexed 2 files");
  scratch.write({ "src/models/core/model.ts": "class {{" });
  await eventually(child.output).toContain("src/models/core/model.ts:1:");
  scratch.write({ "src/models/core/model.ts": model.replace("identity", "changed") });
  for (const file of ["main.ts", "models/user.ts"]) {
    await eventually(() => scratch.read(`.weftwork/weftwork.config.json/index/src/${file}.json`)).toContain("changed");
  }
  await child.stop();

  succeed(scratch.weave("swc"));
  expect(succeed(scratch.node("src/main.js"))).toBe(scratch.read("expected.txt").replace("identity", "changed"));
});
