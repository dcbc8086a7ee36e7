// The seams of the project: what may import what, and what crosses from TypeScript into Rust.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { KINDS, readConfig } from "../packages/engine/src/index.ts";
import { root } from "./support/project.js";

function filesIn(folder, ending) {
  const names = fs.readdirSync(path.join(root, folder), { recursive: true }).filter((name) => name.endsWith(ending));
  return names.map((name) => [name.replaceAll("\\", "/"), fs.readFileSync(path.join(root, folder, name), "utf8")]);
}

/** `edges` are pairs of names. Gives those that can reach themselves. */
function inCycles(edges) {
  const reachesItself = (start) => {
    const reached = new Set([start]);
    for (const name of reached) edges.forEach(([from, to]) => from === name && reached.add(to));
    return edges.some(([from, to]) => to === start && from !== start && reached.has(from));
  };
  expect(edges.length).toBeGreaterThan(3);
  return [...new Set(edges.flat())].filter(reachesItself);
}

const manifestOf = (name) => JSON.parse(fs.readFileSync(path.join(root, "packages", name, "package.json"), "utf8"));

/** The file that a specifier names, from `packages`. There is none for what is not in that folder. */
function targetOf(specifier, importer) {
  if (specifier.startsWith(".")) return path.posix.join(importer, "..", specifier).replace(/\.js$/, ".ts");
  const [, name, subpath] = /^@weftwork\/([^/]+)(.*)/.exec(specifier) ?? [];
  const exports = name && manifestOf(name).exports;
  return name && path.posix.join(name, exports[`.${subpath}`] ?? exports);
}

/** Pairs of files, from `packages`. Imports of types count too, and so do those that wait for a call. */
const imports = fs
  .readdirSync(path.join(root, "packages"))
  .filter((name) => fs.existsSync(path.join(root, "packages", name, "src")))
  .flatMap((name) => filesIn(`packages/${name}/src`, ".ts").map(([file, text]) => [`${name}/src/${file}`, text]))
  .flatMap(([file, text]) =>
    ts.preProcessFile(text).importedFiles.map(({ fileName }) => [file, targetOf(fileName, file)]),
  )
  .filter(([, target]) => target);

/** The two packages, folders or files at which the paths part. */
function whereTheyPart(pair) {
  const [from, to] = pair.map((file) => file.split("/"));
  const depth = from.findIndex((name, n) => name !== to[n]) + 1;
  return [from, to].map((names) => names.slice(0, depth).join("/"));
}

const crates = fs.readdirSync(path.join(root, "crates"));

function dependenciesOf(crate) {
  const manifest = fs.readFileSync(path.join(root, "crates", crate, "Cargo.toml"), "utf8");
  return [...manifest.matchAll(/^weftwork-([\w-]+)/gm)].map(([, name]) => name);
}

/** Pairs of the files and folders at the top of a crate. A name that its root passes on counts as its module's. */
function moduleEdges(crate) {
  const files = filesIn(`crates/${crate}/src`, ".rs");
  const modules = files.map(([name]) => name.split(/[/.]/)[0]);
  const passedOn = [...new Map(files).get("lib.rs").matchAll(/^(?:pub )?use (\w+)::([^;]+);/gm)];
  const moduleOf = (name) =>
    modules.includes(name) ? name : passedOn.find(([, , names]) => names.split(/\W+/).includes(name))?.[1];
  return files.flatMap(([name, text], n) => {
    const toRoot = name.includes("/") ? "crate" : "(?:crate|super)";
    const paths = text.split("#[cfg(test)]")[0].matchAll(new RegExp(`\\b${toRoot}::(\\w+|\\{[^;]*)`, "g"));
    const targets = [...paths].flatMap(([, names]) => names.match(/\w+/g).map(moduleOf));
    return targets.filter(Boolean).map((target) => [`${crate}::${modules[n]}`, `${crate}::${target}`]);
  });
}

describe("imports have no cycle", () => {
  test("among files", () => {
    expect(inCycles(imports)).toEqual([]);
  });

  test("among packages, and among the folders of each", () => {
    const isFolder = (name) => !name.endsWith(".ts");
    const edges = imports.map(whereTheyPart).filter((pair) => pair.every(isFolder));
    expect(inCycles(edges)).toEqual([]);
  });

  test("among the crates", () => {
    expect(inCycles(crates.flatMap((name) => dependenciesOf(name).map((other) => [name, other])))).toEqual([]);
  });

  test("among the modules of each crate", () => {
    expect(inCycles(crates.flatMap(moduleEdges))).toEqual([]);
  });
});

test.each([
  ["diagnostics", crates],
  ["facts", ["config"]],
  ["prefilter", ["facts"]],
  ["analysis", ["emit", "lints", "prefilter"]],
  ["lints", ["emit", "prefilter"]],
  ["emit", ["diagnostics", "lints", "prefilter"]],
  ["swc-syntax", ["swc-plugin"]],
])("the crate %s keeps within its borders", (name, strangers) => {
  expect(dependenciesOf(name).filter((other) => strangers.includes(other))).toEqual([]);
});

describe("the engine refuses", () => {
  const config = readConfig({ name: "config", content: "{}", environment: "test" });
  const name = { path: "a.js", links: [], isAspect: false };
  const lists = `comments imports topLevel exported exportedKeys exportedModules passedOn calledNames aliases textReads callerReads
    classes functions writes chains declarations handlers statements`;
  const flags = { utf16: true, moduleSyntax: true, hasHoistedCall: false, isWoven: false };
  const facts = { ...flags, ...Object.fromEntries(lists.split(/\s+/).map((it) => [it, []])) };
  const context = { this: "absent", block: [0, 1] };
  const method = { span: [0, 1], at: 0, form: "arrow", modifiers: [], marks: { anchors: [] }, parameters: [], context };
  const plan = (changes) => config.plan({ name, root: "/", imports: {} }, "a", { ...facts, ...changes });

  test("a field that it does not know, at any depth", () => {
    expect(plan({ functions: [{ ...method, body: { usesEval: true } }] })).toHaveProperty("done");
    expect(() => plan({ functions: [{ ...method, body: { hasEval: true } }] })).toThrow("unknown field `hasEval`");
    expect(() => plan({ functions: [{ ...method, context: { ...context, isStrict: true } }] })).toThrow("`isStrict`");
    expect(() => config.leftOut({ ...name, aspect: true })).toThrow("unknown field `aspect`");
  });

  test("facts that lack a field", () => {
    expect(() => plan({ moduleSyntax: undefined })).toThrow("missing field `moduleSyntax`");
  });

  test("a kind that it does not have", () => {
    const survey = (kinds) =>
      config.survey({ subject: { name, root: "/", imports: {} }, query: "advised", kinds }, "export {}");
    expect(survey(KINDS)).toHaveProperty("done");
    expect(() => survey(["initialization"])).toThrow("unknown variant `initialization`");
  });
});
