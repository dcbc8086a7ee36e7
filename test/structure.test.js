// The seams of the project: what may import what, and what crosses from TypeScript into Rust.
import fs from "node:fs";
import path from "node:path";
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

/** Those of types count too. */
function importsIn(folder) {
  return filesIn(folder, ".ts").flatMap(([name, text]) =>
    [...text.matchAll(/from "(\.[^"]*)\.js"/g)].map(([, to]) => [name, `${path.posix.join(name, "..", to)}.ts`]),
  );
}

describe("imports have no cycle", () => {
  test.each(["config", "babel-plugin", "transform", "engine"])("among the files of %s", (name) => {
    expect(inCycles(importsIn(`packages/${name}/src`))).toEqual([]);
  });

  test("among the folders of config", () => {
    expect(inCycles(importsIn("packages/config/src").map((pair) => pair.map((it) => it.split("/")[0])))).toEqual([]);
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
