// A file is ruled out by its text only where no join point can be in it.
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { run } from "weftwork/testing";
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
