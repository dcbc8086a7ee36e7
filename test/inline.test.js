// Advice with `"inline": true`. `fixtures/inlined` has the shapes of the woven code.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { weaveSource } from "weftwork/transform";
import { COMPILERS, messagesOf, project, root, succeed } from "./support/project.js";

const inlining = (source, more = {}) => ({
  "weftwork.config.json": {
    include: ["src/**"],
    aspects: [
      { module: "./src/aspects.js", advice: [{ before: "execution(* pay(..))", use: "note", inline: true }], ...more },
    ],
  },
  "src/aspects.ts": source,
  "src/main.ts": "export function pay(amount: number) {}\npay(1);",
});

describe("each fixture gives the same trace with all the advice inlined that can be", () => {
  const fixtures = path.join(root, "fixtures");
  const read = (name, file) => fs.readFileSync(path.join(fixtures, name, file), "utf8");
  const has = (name, file) => fs.existsSync(path.join(fixtures, name, file));
  const settingsOf = (name) => (has(name, "fixture.json") ? JSON.parse(read(name, "fixture.json")) : {});
  // One has advice that does not exist. The other prints the errors that name a cycle, which docs/inlining.md excepts.
  const others = ["missing-advice", "import-cycle-through-aspect"];
  const names = fs.readdirSync(fixtures).filter((name) => {
    if (others.includes(name)) return false;
    const { fails, install, options } = settingsOf(name);
    return (
      has(name, "weftwork.config.json") &&
      !(fails || install || options) &&
      /"use"/.test(read(name, "weftwork.config.json"))
    );
  });

  /** Sets the key on each advice in turn, on its own line, and keeps it where the build takes it. */
  function inlineAll(it) {
    const parts = it
      .read("weftwork.config.json")
      .replaceAll(', "inline": true', "")
      .split(/(?="use":)/);
    let count = 0;
    for (let n = 1; n < parts.length; n++) {
      it.write({ "weftwork.config.json": parts.with(n, `"inline": true, ${parts[n]}`).join("") });
      try {
        weaveSource("", { filename: "src/empty.js", cwd: it.folder, warn() {} });
        [parts[n], count] = [`"inline": true, ${parts[n]}`, count + 1];
      } catch (error) {
        expect(error.message).toMatch(/be inlined|"inline"/);
      }
    }
    it.write({ "weftwork.config.json": parts.join("") });
    return count;
  }

  test.for(names)("%s", (name, { skip }) => {
    const settings = settingsOf(name);
    for (const compiler of COMPILERS) {
      const env = { NODE_ENV: settings.environment ?? "" };
      const it = project({}, { copy: path.join(fixtures, name), link: settings.link, env });
      // Its private names are exported, as the message asks.
      for (const file of ["src/aspects.js", "src/aspects.ts"].filter(
        (file) => it.exists(file) && /^export /m.test(it.read(file)),
      ))
        it.write({ [file]: it.read(file).replace(/^(const (?!total\b)|function |class )/gm, "export $1") });
      skip(inlineAll(it) === 0, "none of its advice can be inlined");
      if (settings.compile && compiler === "swc") succeed(it.weftwork("compile"));
      const build = it.weave(compiler, settings);
      succeed(build);
      const main = ["js", "cjs", "mjs"].map((it) => `src/main.${it}`).find(it.exists);
      expect(build.stderr + succeed(it.node(main)), compiler).toBe(read(name, "expected.txt"));
    }
  });
});

describe("what cannot be inlined fails the build, with the same message under both compilers", () => {
  const MOVED = 'export const moved = () => console.log("ran");\nexport const note = () => moved();';
  test.each([
    [
      'const text = "ran";\nexport const note = () => console.log(text);',
      "2:39",
      "it uses text, which its module keeps to itself",
      "Export text.",
    ],
    [
      "export let count = 0;\nexport const note = () => void count++;",
      "2:32",
      "it assigns count",
      "Keep the value in an object",
    ],
    [
      "export const note = () => console.log(import.meta.url);",
      "1:39",
      "this `import` would start at the woven file",
      "Move that",
    ],
    [
      "export const note = () => console.log(__dirname);",
      "1:39",
      "`__dirname` would be that of the woven file",
      "Move that",
    ],
    ["export function note() { console.log(this); }", "1:17", "it has `eval`, or takes `this`", "Move that"],
    [
      "export function note() { enum Kind { A } }",
      "1:17",
      "it has JSX, or TypeScript that is more than types",
      "Move that",
    ],
    [
      "export function note() {}\nif (process.env.STRICT) note = () => process.exit(1);",
      "1:17",
      "this module can assign another function to it",
      "Declare it once",
    ],
    [
      "exports.note = () => {};\nif (process.env.STRICT) exports.note = () => process.exit(1);",
      "1:9",
      "this module can assign another function to it",
      "Declare it once",
    ],
    ["export function notes() {}", "1:17", "this module does not export it", 'Did you mean "notes"?'],
    ["export function note() { class Entry { text; } }", "1:26", "it declares a class with fields", "Move that"],
    [
      'import data from "./data.json" with { type: "json" };\nexport const note = () => console.log(data);',
      "2:39",
      'it uses data, and another file cannot import "./data.json" in the same way',
      "Export data from this module too.",
    ],
    [
      "export const note = console.log.bind(console);",
      "1:14",
      "this module does not declare it as a function",
      "Export it as",
    ],
  ])("%s", (source, place, cause, remedy) => {
    const it = project(inlining(source));
    const [babel, swc] = COMPILERS.map((compiler) => project(inlining(source)).weave(compiler));
    expect([babel.status, swc.status]).toEqual([1, 1]);
    for (const { stderr } of [babel, swc]) {
      expect(messagesOf(stderr)).toContain(`src/aspects.ts:${place}: "note" cannot be inlined: ${cause}`);
      expect(messagesOf(stderr)).toContain(`\n  ${remedy}`);
    }
    it.write({ "src/aspects.ts": remedy === "Export text." ? `export ${source}` : MOVED });
    expect(succeed(it.weftwork("run", "src/main.ts"))).toBe("ran\n");
  });

  test.each([
    [{ class: "Notes" }, "A method cannot be inlined"],
    [{ module: "some-package" }, "Only advice in a module of the project's own can be inlined."],
  ])("%j", (more, message) => {
    const { status, stdout, stderr } = project(inlining("export class Notes {}", more)).weftwork("check");
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

describe.each(COMPILERS)("under %s", (compiler) => {
  const withScript = (source, files = {}) => {
    const { "src/aspects.ts": text, ...others } = inlining(source);
    return project({ ...others, "src/aspects.js": text, ...files });
  };
  const printed = (it) => (succeed(it.weave(compiler)), succeed(it.node("src/main.js")));

  test.each([
    "(...all) => console.log(all[0].args)",
    "async (...[jp]) => console.log(jp.args)",
    "( /* ... */ ...all: any[]) => console.log(all[0].args)",
    "({ args }: any = {}) => console.log(args)",
    "function (...all) { console.log(all[0].args); }",
    "function (jp) { let note; note = jp.args; console.log(note); }",
  ])("a copy of %s keeps its parameters", (source) => {
    const main = "export async function pay(amount: number) {}\nawait pay(1);";
    expect(printed(project({ ...inlining(`export const note = ${source};`), "src/main.ts": main }))).toBe("[ 1 ]\n");
  });

  test("a free function that a copy calls gets no `this`", () => {
    const source = `globalThis.self = function () { return this; };
      export function note() { console.log(self(), self?.(), self\`\`); }`;
    const it = withScript(source, { "src/main.ts": "export function pay() {}\nexport const self = 1;\npay();" });
    expect(printed(it)).toBe("undefined undefined undefined\n");
  });

  test("JavaScript that TypeScript would read in another way is refused", () => {
    const { status, stderr } = withScript("export const note = (a, b, c) => console.log(a < b, c > (a || b));").weave(
      compiler,
    );
    expect([status, messagesOf(stderr)]).toEqual([1, expect.stringContaining("would take a part of it for a type")]);
  });

  test("a package of which the woven file would get another copy is refused, and the remedy gives the aspect's", () => {
    const source = 'import { version } from "dep";\nexport const note = () => console.log(version);';
    const installed = (folder, version) => ({
      [`${folder}node_modules/dep/package.json`]: { version, type: "module", main: "index.js" },
      [`${folder}node_modules/dep/index.js`]: `export const version = "${version}";`,
    });
    const files = (text) => ({
      ...inlining("", { module: "./tools/aspects.js" }),
      "tools/aspects.js": text,
      ...installed("", "1.0.0"),
    });
    expect(printed(project(files(source)))).toBe("1.0.0\n");

    const two = installed("tools/", "2.0.0");
    const cause =
      'src/main.ts: "note" cannot be inlined here: this file does not get the same copy of the package "dep"';
    const it = project({ ...files(source), ...two });
    for (const { status, stderr } of [it.weftwork("run", "--compiler", compiler, "src/main.ts"), it.weave(compiler)])
      expect([status, messagesOf(stderr)]).toEqual([1, expect.stringContaining(cause)]);
    expect(printed(project({ ...files(`${source}\nexport { version };`), ...two }))).toBe("2.0.0\n");
  });
});

test("a promise from inlined before advice is refused where nothing can wait for it", () => {
  const { status, stderr } = project(inlining("export const note = () => Promise.resolve();")).weftwork(
    "run",
    "src/main.ts",
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('"note" returned a promise')]);
});

test.each(COMPILERS)("%s: the cache of run hides no edit of the aspect, and verify finds the copy", (compiler) => {
  const it = project(inlining('export const note = () => console.log("first");'));
  const run = () => succeed(it.weftwork("run", "--compiler", compiler, "src/main.ts"));
  expect(run()).toBe("first\n");
  it.write({ "src/aspects.ts": 'export const note = () => console.log("second");' });
  expect(run()).toBe("second\n");
  succeed(it.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
  expect(succeed(it.weftwork("verify", "dist"))).toContain("1 place woven, 0 not.");
});

test.each(COMPILERS)("%s: a second pass over the output weaves nothing more", (compiler) => {
  const it = project(inlining('export const note = () => console.log("ran");'));
  succeed(it.weave(compiler));
  for (const file of ["src/main.ts", "src/aspects.ts"]) fs.rmSync(path.join(it.folder, file));
  succeed(it.weave(compiler));
  expect(succeed(it.node("src/main.js"))).toBe("ran\n");
});
