// The bundlers' step, which weaves and compiles nothing. What the host's compiler makes of that must run the same.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import loader from "weftwork/loader";
import { COMPILERS, configWith, project, root, succeed } from "./support/project.js";

function weaveInPlace(scratch, name) {
  const seen = { dependencies: [], warnings: [] };
  const context = {
    resourcePath: path.join(scratch.folder, name),
    getOptions: () => ({}),
    addDependency: (file) => seen.dependencies.push(path.relative(scratch.folder, file)),
    emitWarning: ({ message }) => seen.warnings.push(message),
    callback: (error, code) => Object.assign(seen, { error, code }),
  };
  loader.call(context, scratch.read(name));
  return seen;
}

const fixtures = path.join(root, "fixtures");
const settingsOf = (name) => {
  const file = path.join(fixtures, name, "fixture.json");
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : {};
};
const names = fs
  .readdirSync(fixtures)
  .filter(
    (name) => fs.existsSync(path.join(fixtures, name, "src")) && !settingsOf(name).fails && !settingsOf(name).install,
  );

describe.each(names)("%s", (name) => {
  test.each(COMPILERS)("then compiled by %s", (compiler) => {
    const settings = settingsOf(name);
    const scratch = project({}, { copy: path.join(fixtures, name), link: settings.link });
    const sources = fs
      .readdirSync(path.join(scratch.folder, "src"), { recursive: true })
      .filter((file) => /\.[cm]?[jt]sx?$/.test(file))
      .sort();
    const results = sources.map((file) => [`src/${file}`, weaveInPlace(scratch, `src/${file}`)]);
    // No bundler follows here, so an aspect's import must name its compiled file.
    scratch.write(
      Object.fromEntries(
        results.map(([file, { code }]) => [file, code.replace(/(?<=["']\.\.?\/[\w./-]*)\.ts(?=")/g, ".js")]),
      ),
    );
    succeed(scratch.weave(compiler, { ...settings, weave: false }));
    const warnings = results.flatMap(([, { warnings }]) =>
      warnings.map((message) => `warning: ${message.replace(`${path.relative(".", scratch.folder)}/`, "")}\n`),
    );
    const main = sources.find((file) => file.startsWith("main.")).replace(/\.([cm]?)[jt]sx?$/, ".$1js");
    expect(warnings.join("") + succeed(scratch.node(`src/${main}`))).toBe(scratch.read("expected.txt"));
  });
});

const BANK = {
  ...configWith([{ before: "execution(* Bank.*(..))", use: "log" }]),
  "src/aspects.js": "export function log() {}",
};

test("a file that cannot match is not even parsed, and still depends on the config", () => {
  const { error, code, dependencies } = weaveInPlace(project({ ...BANK, "src/a.ts": "not {{ code" }), "src/a.ts");
  expect([error, code, dependencies]).toEqual([null, "not {{ code", ["weftwork.config.json"]]);
});

test("a woven file imports its aspect by the name of its source, and depends on that", () => {
  const { "src/aspects.js": aspect, ...config } = BANK;
  const scratch = project({ ...config, "src/aspects.ts": aspect, "src/a.ts": "export class Bank { open() {} }" });
  const { code, dependencies } = weaveInPlace(scratch, "src/a.ts");
  expect([code, dependencies]).toEqual([
    expect.stringContaining('from "./aspects.ts"'),
    ["weftwork.config.json", "src/aspects.ts"],
  ]);
});

test("directives and pragmas stay first, and types stay", () => {
  const source =
    '/** @jsxImportSource preact */\n"use client";\n/** @jsxRuntime automatic */\nexport class Bank { private open(): unknown { return <p />; } }';
  const { code } = weaveInPlace(project({ ...BANK, "src/a.tsx": source }), "src/a.tsx");
  expect(code).toMatch(
    /^\/\/ @ts-nocheck\s+\/\*\* @jsxRuntime automatic \*\/\s+\/\*\* @jsxImportSource preact \*\/\s+"use client";/,
  );
  expect(code).toMatch(/private open\(\): unknown \{[^]*<p \/>/);
});

test("an annotation that is declared during a build counts from then on", () => {
  const source = (head) => `${head}\nexport class Bank { @Log open() {} }`;
  const scratch = project({ "weftwork.config.mjs": "export default {};", "src/a.ts": source("") });
  expect(weaveInPlace(scratch, "src/a.ts").code).toContain("@Log");
  scratch.write({ "src/a.ts": source('import { annotation } from "weftwork"; const Log = annotation();') });
  expect(weaveInPlace(scratch, "src/a.ts").code).not.toContain("@Log");
});
