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

describe("imports have no cycle", () => {
  test("among files", () => {
    expect(inCycles(imports)).toEqual([]);
  });

  test("among packages, and among the folders of each", () => {
    const isFolder = (name) => !name.endsWith(".ts");
    // These three import each other, though none of their files do.
    const asOne = (name) => name.replace(/^aspects\/src\/(calls|model|privacy)$/, "aspects/src/calls");
    const edges = imports.map(whereTheyPart).filter((pair) => pair.every(isFolder));
    expect(inCycles(edges.map((pair) => pair.map(asOne)))).toEqual([]);
  });

  test("among the engine's config, model and index", () => {
    const parts = { config: /\bconfig::|\bConfig\b/, model: /\bmodel::/, index: /\bindex::/ };
    const edges = filesIn("crates/engine/src", ".rs").flatMap(([name, text]) => {
      const [from, paths] = [name.split(/[/.]/)[0], text.match(/\bcrate::[^;(]*/g)?.join() ?? ""];
      return Object.keys(parts).flatMap((to) => (from in parts && parts[to].test(paths) ? [[from, to]] : []));
    });
    expect(inCycles(edges)).toEqual([]);
  });
});

describe("the engine refuses", () => {
  const config = readConfig({ name: "config", content: "{}", environment: "test" });
  const name = { path: "a.js", links: [], isAspect: false };
  const lists =
    "comments imports topLevel fixed exported exportedKeys classes functions writes chains declarations handlers statements";
  const facts = { utf16: true, moduleSyntax: true, ...Object.fromEntries(lists.split(" ").map((it) => [it, []])) };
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
