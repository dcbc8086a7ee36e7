// The two collectors give the same facts. Those of SWC come from a program that cargo builds.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { collect } from "../packages/babel-plugin/src/collect/index.ts";
import { KINDS } from "../packages/engine/src/index.ts";
import { BORDERLINE_SOURCES, FACT_SOURCES } from "./support/fact-sources.js";
import { applyEdits, gapsOf, parseFile } from "./support/layout.js";
import { root, run, succeed } from "./support/project.js";

const hasCargo = run("cargo", ["--version"]).status === 0;
const COLLECT_WITH_SWC = "run --quiet --locked -p weftwork-swc-syntax --example facts".split(" ");

const OFFSETS = new Set("anchors at baseSpan block comments declaredIn end reads span start".split(" "));
/** In these, `false`, `""` and `[]` are values like any other. */
const TREES = new Set(["arguments", "form", "target"]);

/** The engine only asks what is in these. */
const SETS = new Set(["anchors", "imports", "topLevel"]);

function isDefault(key, value) {
  if (value === undefined || value === null || value === false || value.length === 0) return true;
  return (
    (key === "key" && value.form === "none") ||
    (key === "value" && value.form === "unknown") ||
    (key === "redeclaredParameters" && value === 0)
  );
}

/** Leaves out the fields that have their default, as Babel's collector may, and gives all offsets in bytes. */
function normalize({ utf16, ...facts }, text) {
  const isInBytes = !utf16 || Buffer.byteLength(text) === text.length;
  const toByte = (offset) => (isInBytes || offset > text.length ? offset : Buffer.byteLength(text.slice(0, offset)));
  const visit = (value, key) => {
    if (typeof value === "number") return OFFSETS.has(key) ? toByte(value) : value;
    if (typeof value !== "object" || (TREES.has(key) && value.length !== 0)) return value;
    if (Array.isArray(value)) return value.map((item) => visit(item, key));
    const fields = Object.entries(value).filter(([name, field]) => !isDefault(name, field));
    const visitField = (field, name) => (SETS.has(name) ? [...new Set(visit(field, name))].sort() : visit(field, name));
    return Object.fromEntries(fields.map(([name, field]) => [name, visitField(field, name)]));
  };
  return visit(facts);
}

function babelFacts({ path, text }, parserOptions) {
  const { facts } = collect(parseFile(path, text, parserOptions), text, { kinds: KINDS, wantsCalledNames: true });
  return normalize(JSON.parse(JSON.stringify(facts)), text);
}

function swcFacts(files) {
  const input = files.map((file) => `${JSON.stringify(file)}\n`).join("");
  const lines = succeed(run("cargo", COLLECT_WITH_SWC, { cwd: root, input }))
    .trimEnd()
    .split("\n");
  return lines.map((line, index) =>
    line === "null" ? "a syntax error" : normalize(JSON.parse(line), files[index].text),
  );
}

function filesIn(folder) {
  const names = fs.readdirSync(path.join(root, folder), { recursive: true }).sort();
  return names
    .filter((name) => /\.[cm]?[jt]sx?$/.test(name))
    .map((name) => ({ path: name, text: fs.readFileSync(path.join(root, folder, name), "utf8") }));
}

/** The source as it is, and with a comment and a line break wherever one may stand. */
function layoutsOf(text, extension = "ts") {
  const path = `source.${extension}`;
  const edits = gapsOf(path, text).map(({ at, mayBreak }) => ({ at, text: mayBreak ? " // é\n" : " /* 😀 */ " }));
  return [
    { path, text },
    { path, text: applyEdits(text, edits) },
  ];
}

const SMALL_SOURCES = [
  ...Object.values(FACT_SOURCES).flatMap(({ has, lacks, extension }) =>
    [...has, ...lacks].map((source) => layoutsOf(source, extension)),
  ),
  ...BORDERLINE_SOURCES.map((source) => layoutsOf(source)),
];

/** Whether the field is set anywhere in the facts. A declaration's `inLoopHead` is not that of a function. */
function hasFact(facts, name) {
  return JSON.stringify(name === "inLoopHead" ? (facts.functions ?? []) : facts).includes(`"${name}":`);
}

describe("Babel's collector", () => {
  test.each(Object.entries(FACT_SOURCES))("finds %s, and nothing that only looks like it", (name, sources) => {
    for (const source of [...sources.has, ...sources.lacks]) {
      for (const file of layoutsOf(source, sources.extension))
        expect.soft(hasFact(babelFacts(file), name), file.text).toBe(sources.has.includes(source));
    }
  });

  test("gives the same facts with the nodes that the parser only makes on request", () => {
    const options = { createParenthesizedExpressions: true, createImportExpressions: true };
    for (const [file] of SMALL_SOURCES) expect.soft(babelFacts(file, options), file.text).toEqual(babelFacts(file));
  });
});

describe("both collectors give the same facts", () => {
  // The first of these waits for cargo to build the program.
  test.for([
    ["the small sources", () => SMALL_SOURCES.flat()],
    ["the fixtures", () => filesIn("fixtures")],
    ["rxjs", () => filesIn("node_modules/rxjs/src")],
  ])("for %s", { timeout: 600_000 }, ([, list], { skip }) => {
    skip(!hasCargo, "cargo was not found");
    const files = list();
    expect(files.length).toBeGreaterThan(100);
    const fromSwc = swcFacts(files);
    for (const [index, file] of files.entries())
      expect.soft(babelFacts(file), `${file.path}: ${file.text.slice(0, 200)}`).toEqual(fromSwc[index]);
  });
});
