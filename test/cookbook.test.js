// Runs each recipe of the cookbook, as it is written there.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMPILERS, project, root, succeed } from "./support/project.js";

const cookbook = fs.readFileSync(path.join(root, "docs/cookbook.md"), "utf8");
const recipes = cookbook
  .split(/^## /m)
  .map((section) => [section.split("\n")[0], [...section.matchAll(/^```(\w+)\n([^]*?)^```/gm)]])
  .filter(([, blocks]) => blocks.length > 0);

describe.each(recipes)("%s", (_, blocks) => {
  test.each(COMPILERS)("%s", (compiler) => {
    const files = blocks.slice(0, -1).map(([, , code]) => [/^\/\/ (\S+)\n/.exec(code)[1], code]);
    const scratch = project(
      { "weftwork.config.json": { aspects: ["weftwork/aspects"] }, ...Object.fromEntries(files) },
      { link: ["zod"] },
    );
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, "main.ts"))).toBe(blocks.at(-1)[2]);
  });
});

test("the recipes type-check", () => {
  const sources = recipes.flatMap(([, blocks]) => blocks.filter(([, language]) => language === "ts"));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2023",
    types: [],
    skipLibCheck: true,
  };
  const files = Object.fromEntries(sources.map(([, , code], n) => [`recipe${n}.ts`, code]));
  const scratch = project({ "tsconfig.json": { compilerOptions }, ...files }, { link: ["zod"] });
  expect(scratch.node(path.join(root, "node_modules/typescript/bin/tsc"))).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});

test("it names every scenario's fixture", () => {
  const fixtures = fs.readdirSync(path.join(root, "fixtures")).filter((name) => name.startsWith("scenario-"));
  expect(cookbook.match(/scenario-[\w-]+/g)).toEqual(fixtures.sort());
});
