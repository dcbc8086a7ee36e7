// How a program is laid out changes neither what it does when woven nor what is reported about it.
// Set SEED and RUNS to search further than CI does, and SHRINK to cut a failure down to the changes that cause it.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { parseConfig } from "../packages/engine/src/index.ts";
import { applyLayout, layout } from "./support/layout.js";
import { advice, program } from "./support/programs.js";
import { COMPILERS, configWith, messagesOf, project, root, succeed } from "./support/project.js";
import { startSwcServer } from "./support/swc-server.js";

const RUNS = Number(process.env.RUNS ?? 15);
const RUNS_PER_FIXTURE = Math.ceil(RUNS / 15);
const SEED = Number(process.env.SEED ?? 1);
const SEARCH = { unbiased: true, endOnFailure: !process.env.SHRINK };

let swc;
beforeAll(() => {
  swc = startSwcServer();
  return swc.stop;
});

/** The cause of each diagnostic that a build printed. Two with one cause have one code. */
function causesOf(stderr) {
  return [...messagesOf(stderr).matchAll(/^(?:warning: )?\S+:\d+: (.*)/gm)].map(([, cause]) =>
    cause.replace(LINE_NUMBERS, "N"),
  );
}

const LINE_NUMBERS = /(?<=\b[Ll]ine:? |\.[cm]?[jt]sx?:)\d+(:\d+)?|^\d+(?= (call|local|set) )/gm;

/** Signatures show types and patterns as they are written, and Node wraps what it prints by its length. */
function withoutLayout(text) {
  return text
    .replace(LINE_NUMBERS, "N")
    .replace(/\n(?=[ \]}])|[ \t|]/g, "")
    .replace(/[,;](?=[\]})>])/g, "");
}

/** Weaves and runs a project. `files` replace those that it starts with. */
async function outcomeOf({ input, settings = {}, main }, files, compiler) {
  const scratch = project(files, { copy: input, link: settings.link, env: { NODE_ENV: settings.environment ?? "" } });
  for (const [name, from] of Object.entries(settings.install ?? {}))
    fs.renameSync(path.join(scratch.folder, from), path.join(scratch.folder, "node_modules", name));
  if (settings.compile && compiler === "swc") succeed(scratch.weftwork("compile"));
  const build = compiler === "swc" ? await swc.weave(scratch.folder, settings) : scratch.weave(compiler, settings);
  if (settings.fails) return { status: build.status, stderr: build.stderr, printed: "" };
  succeed(build);
  return { status: build.status, stderr: build.stderr, printed: succeed(scratch.node(main)) };
}

function comparable({ status, stderr, printed }, oldNames) {
  const withOldNames = (text) => text.replace(/[\p{ID_Continue}$]+/gu, (word) => oldNames.get(word) ?? word);
  return { status, causes: causesOf(withOldNames(stderr)), trace: withoutLayout(withOldNames(printed)) };
}

/** A name is in use outside the code if `text` has it as a word, or has a pattern such as `get*` that may match it. */
function isFreeOf(text) {
  const words = new Set(text.match(/[\w$]+/g));
  const parts = text.match(/(?<=\*)[\w$]+|[\w$]+(?=\*)/g) ?? [];
  return (name) => !words.has(name) && !parts.some((part) => name.includes(part));
}

/** Gives a function that checks one layout of `subject.sources`. */
function checkerOf(subject) {
  const asWritten = {};
  return async (changes) => {
    const { changed, oldNames } = await applyLayout(subject.sources, changes, isFreeOf(subject.usesNames));
    const listing = Object.entries(changed).map(([name, text]) => `// ${name}\n${text}`);
    for (const compiler of COMPILERS) {
      asWritten[compiler] ??= await outcomeOf(subject, { ...subject.files, ...subject.sources }, compiler);
      try {
        const outcome = await outcomeOf(subject, { ...subject.files, ...changed }, compiler);
        expect(comparable(outcome, oldNames)).toEqual(comparable(asWritten[compiler], oldNames));
      } catch (error) {
        error.message += `\n\nUnder ${compiler}, with these sources:\n${listing.join("\n")}`;
        throw error;
      }
    }
  };
}

const fixtures = path.join(root, "fixtures");
const names = fs
  .readdirSync(fixtures, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !entry.name.startsWith("_"))
  .map(({ name }) => name);

/** What these fixtures do depends on some of their layout, so that part stays as it is. */
const LIMITS = {
  // It prints the text of its parameter lists, and Awilix injects by their names.
  "parameter-lists": (changes) => ({ ...changes, renames: [], fillers: [] }),
  // A pointcut has `line(17)`.
  "scenario-04-05-06-call-sites": (changes) => ({ ...without(/\n/, changes), width: undefined }),
  // It searches the text of its woven functions.
  "server-functions": (changes) => without(/this|arguments/, changes),
};

function without(pattern, changes) {
  const isKept = ({ text }) => !pattern.test(text);
  return { ...changes, strings: changes.strings.filter(isKept), fillers: changes.fillers.filter(isKept) };
}

function readFixture(name) {
  const settingsFile = path.join(fixtures, name, "fixture.json");
  const settings = fs.existsSync(settingsFile) ? JSON.parse(fs.readFileSync(settingsFile, "utf8")) : {};
  const input = path.join(fixtures, settings.like ?? name);
  const read = (file) => fs.readFileSync(path.join(input, file), "utf8");
  const files = fs.readdirSync(input, { recursive: true }).map((file) => file.replaceAll("\\", "/"));
  const paths = files.filter((file) => /^src\/.*\.[cm]?[jt]sx?$/.test(file)).sort();
  const sources = Object.fromEntries(paths.map((file) => [file, read(file)]));
  const main = paths.find((file) => file.startsWith("src/main.")).replace(/\.([cm]?)[jt]sx?$/, ".$1js");
  const texts = files.filter((file) => /^(weftwork\.config\.|expected\.txt)/.test(file)).map(read);
  // Strings, annotations and the lambdas of decorators can refer to a parameter by its name.
  const quoted = Object.values(sources).flatMap((text) => text.match(/"[^"\n]*"|@\w+\(.*\)\s|\/\*\*[^]*?\*\//g) ?? []);
  return { input, settings, main, sources, usesNames: [...texts, ...quoted].join("\n") };
}

test.each(names)("the layout of the fixture %s changes nothing", { timeout: 0 }, async (name) => {
  const layouts = name in LIMITS ? layout.map(LIMITS[name]) : layout;
  const property = fc.asyncProperty(layouts, checkerOf(readFixture(name)));
  // With one seed, all fixtures would get the same few layouts.
  const seed = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, SEED);
  await fc.assert(property, { ...SEARCH, seed, numRuns: RUNS_PER_FIXTURE });
});

/** It matches nothing, and gives the project index to each file that has an import. */
const UNRELATED = { warning: "call(* Unrelated+.*(..)) && call(* neverCalled(..))", message: "Unrelated." };

const withJsonConfig = names.filter((name) => {
  const { input, settings } = readFixture(name);
  return fs.existsSync(path.join(input, "weftwork.config.json")) && !settings.fails;
});

test.each(withJsonConfig)("an unrelated entry in the config of the fixture %s changes no trace", async (name) => {
  const fixture = readFixture(name);
  const { value } = parseConfig(name, fs.readFileSync(path.join(fixture.input, "weftwork.config.json")));
  const config = { ...value, declare: [...(value.declare ?? []), UNRELATED] };
  const { printed } = await outcomeOf(fixture, { "weftwork.config.json": config }, "babel");
  expect(printed).toBe((await outcomeOf(fixture, {}, "babel")).printed);
});

const OBSERVER = `
for (const when of ["around", "before", "after", "afterReturning", "afterThrowing"]) {
  exports[when] = (jp) => {
    console.log(when, String(jp), jp.args.length, jp.enclosing?.name);
    return when === "around" ? jp.proceed() : undefined;
  };
}`;
const MAIN = `
globalThis.log = (...values) => console.log(values.map((value) => (value === globalThis ? "global" : value)));
require("./src/program.cjs");`;

test("the layout of a generated program changes nothing", { timeout: 0 }, async () => {
  const property = fc.asyncProperty(program, advice, layout, (text, advice, changes) => {
    const files = { "package.json": { type: "commonjs" }, "main.js": MAIN, "src/aspects.js": OBSERVER };
    const check = checkerOf({
      main: "main.js",
      files: { ...files, ...configWith(advice) },
      sources: { "src/program.cjs": `"use strict";${text}` },
      usesNames: JSON.stringify(advice),
    });
    return check(changes);
  });
  await fc.assert(property, { ...SEARCH, seed: SEED, numRuns: RUNS });
});

test.each(COMPILERS)("a template that looks like a constant freezes no exported variable, under %s", (compiler) => {
  const scratch = project({
    "package.json": { type: "commonjs" },
    "weftwork.config.json": {},
    "counter.ts": "export let count = 0;\nexport const text = `\nconst count\n`;\nexport const add = () => count++;",
    "main.ts": 'import { add, count } from "./counter";\nadd();\nconsole.log(count);',
  });
  expect(succeed(scratch.weftwork("run", "--compiler", compiler, "main.ts"))).toBe("1\n");
});
