// A file is ruled out by its text only where no join point can be in it.
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run } from "weftwork/testing";
import { Driver } from "../packages/project/src/index.ts";
import { surveyText } from "../packages/survey/src/index.ts";
import { compile } from "./support/compilers.js";
import { COMPILERS, configWith, project } from "./support/project.js";

const ASPECTS = { "src/aspects.js": "export const see = () => {}, give = (jp) => jp;" };
const KEY = 'const key = "sa" + "ve";';

describe.each(COMPILERS)("%s", (compiler) => {
  test.each([
    ["save", `${KEY} ({ [key]() {} })[key]();`],
    ["save", `${KEY} ({ [key] /* why */ : () => {} })[key]?.();`],
    ["save", `${KEY} const o = {}; (o[key] as unknown) ??= function () {}; Object.values(o).forEach((f) => f());`],
    ["save", `${KEY} class A { [key]<T>() {} } Reflect.get(A.prototype, key)();`],
    ["save", String.raw`Object.values({ "s\x61ve"() {} }).forEach((f) => f());`],
    ["save", String.raw`function s\u0061ve() {} s\u0061ve();`],
    ["16", "Object.values({ 0x10() {} }).forEach((f) => f());"],
    ["anon*", "Array.of(1).forEach(/** @Tag */ () => {});"],
    ["new", "class A {} Reflect.construct(A, Array.of());"],
  ])("the name %s is found in %s", (name, source) => {
    const { folder: cwd } = project({ ...ASPECTS, ...configWith([{ before: `execution(${name}(..))`, use: "see" }]) });
    expect(run(source, { cwd, compiler }).trace).toHaveLength(1);
  });

  test("a signature keeps quotes, backslashes and line separators", () => {
    const { folder: cwd } = project({ ...ASPECTS, ...configWith([{ around: "execution(* *(..))", use: "give" }]) });
    const name = `'"\\ \u2028\n\u{1f600}`;
    const { exports } = run(`export const o = { ${JSON.stringify(name)}(a: 'x' | "\\\\") {} };`, { cwd, compiler });
    expect(exports.o[name]().signature).toMatchObject({ name, parameters: [{ name: "a", type: `'x' | "\\\\"` }] });
  });
});

test("a config that is added to a folder is found, though the folder was known to have none", async () => {
  const scratch = project({ ...ASPECTS, "weftwork.config.json": {} });
  const woven = () => compile.babel("function f() {}", path.join(scratch.folder, "src/a.js"), {}).code;
  // Only a folder that has been still for two seconds is remembered.
  await delay(2100);
  expect(woven()).toBe("function f() {}");
  scratch.write({
    "src/weftwork.config.json": {
      aspects: [{ module: "./aspects.js", advice: [{ before: "execution(f())", use: "see" }] }],
    },
  });
  expect(woven()).toContain("_run_see");
});

describe("what is found in a text", () => {
  /** It changes nothing in the tree, and leaves the prefilter nothing that it can rule out by a name. */
  const DOUBT = "\n;`\\u0041 @ class { extends */ this Validate(`;";
  const SOURCES = [
    "class Bank { save() {} }",
    "class /* a */ Bank<T> { save() {} }",
    "const Bank = class { save() {} };",
    'const KEY = "Bank"; const all = { [KEY]: class { save() {} } };',
    "const Bank = { save() {} };",
    "function Bank() {}\n/* old */ Bank.prototype.save = function () {};",
    "const text = `\n * `, Bank = { save() {} };",
    "/**\n * Like a Bank. See Bank.save\n * @param a\n */\nclass Other { save(a: Bank) {} }",
    "class Other {\n  /** @Log */ save() {}\n}",
    "class Other {\n  /**\n   * @deprecated\n   * @Timed\n   */\n  save() {}\n}",
    'import { Log as noted } from "weftwork/aspects";\nclass Other { @noted save() {} }',
    'import { Validate as sane } from "weftwork/aspects";\nclass Other {\n  * all(@sane a) {}\n}',
    'import * as all from "weftwork/aspects";\nclass Other { @all.Log save() {} }',
    'import { Authorize as readonly } from "weftwork/aspects";\nclass Other {\n  /** A. */ @readonly save() {}\n}',
    "class Other {\n  /** @Authorise */ save() {}\n  /** @authorize('a') */ load() {}\n}",
    "/** When a Logger is @since 1 */\nexport function save() {}",
  ];
  const POINTCUTS = [
    "execution(* Bank.*(..))",
    "execution(* B*k.save(..))",
    "within(Bank)",
    "@annotation(deprecated)",
    "@annotation(*ed)",
    "execution(* *(@Validate (*)))",
  ];

  test("does not depend on the prefilter", () => {
    const { folder } = project(ASPECTS);
    const file = path.join(folder, "src/a.ts");
    const projects = POINTCUTS.map((before) => {
      const aspects = ["weftwork/aspects", { module: "./src/aspects.js", advice: [{ before, use: "see" }] }];
      return new Driver({ aspects }, { cwd: folder }).project();
    });
    for (const annotate of ["Bank", "execution(* Bank.save(..))", "@Timed *"]) {
      const declare = [
        { annotate: "Other", with: "@Timed" },
        { annotate, with: "@Counted" },
      ];
      projects.push(new Driver({ aspects: ["weftwork/aspects"], declare }, { cwd: folder }).project());
    }
    const found = (one, source) => {
      const { places, diagnostics } = surveyText(one, file, source);
      return [places, diagnostics.map(({ code, cause }) => [code, cause])];
    };
    const sources = fc.array(fc.constantFrom(...SOURCES), { minLength: 1, maxLength: 2 });
    const property = fc.property(fc.constantFrom(...projects), sources, fc.boolean(), (one, parts, isCrlf) => {
      const source = parts.join("\n").replaceAll("\n", isCrlf ? "\r\n" : "\n");
      const expected = found(one, source + DOUBT);
      fc.pre(!expected[1].some(([code]) => code === "syntax-error"));
      expect(found(one, source)).toEqual(expected);
    });
    fc.assert(property, { seed: 23, numRuns: 1500 });
  });

  test("is not looked for where a name is only in prose", () => {
    const { folder } = project(ASPECTS);
    const aspects = [
      "weftwork/aspects",
      { module: "./src/aspects.js", advice: [{ before: POINTCUTS[0], use: "see" }] },
    ];
    const one = new Driver({ aspects }, { cwd: folder }).project();
    const interests = [SOURCES[7], SOURCES.at(-1)].map((source) => one.interest(path.join(folder, "src/a.ts"), source));
    expect(interests).toEqual([undefined, undefined]);
  });
});
