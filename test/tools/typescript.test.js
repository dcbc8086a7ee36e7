// `weftwork build` beside tsc: the programs of `fixtures/_typescript` print the same from both outputs.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { COMPILERS, EVERY_FUNCTION, project, root, succeed } from "../support/project.js";

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };
const DIALECTS = [
  ["legacy", { ...LEGACY, strict: true, target: "es2021" }],
  ["legacy", { ...LEGACY, strict: false, target: "es2022" }],
  ["standard", { strict: true, target: "es2022" }],
  ["standard", { strict: true, target: "es2022", useDefineForClassFields: false }],
];

describe.each(DIALECTS)("%s decorators, with %j", (decorators, options) => {
  const read = (name) => fs.readFileSync(path.join(root, "fixtures/_typescript", name), "utf8");
  const advice = [{ before: `${EVERY_FUNCTION} || local(*)`, use: "observe" }];
  const files = {
    "src/main.ts": 'import "./syntax.js";\nimport "./decorators.js";\nconsole.log(typeof globalThis);',
    "src/syntax.ts": read("syntax.ts"),
    "src/decorators.ts": read(`${decorators}.ts`),
    "observer.js": "export const observe = () => {};",
    "weftwork.config.json": { include: ["src/**"], aspects: [{ module: "./observer.js", advice }] },
    "tsconfig.json": {
      compilerOptions: {
        ...options,
        module: "nodenext",
        lib: ["esnext"],
        types: [],
        outDir: "tsc",
        skipLibCheck: true,
      },
      include: ["src"],
    },
  };
  let expected;
  function printedByTsc(it) {
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
    const parsed = ts.getParsedCommandLineOfConfigFile(path.join(it.folder, "tsconfig.json"), undefined, host);
    ts.createProgram(parsed.fileNames, parsed.options).emit();
    return succeed(it.node("tsc/main.js"));
  }

  test.each(COMPILERS)("%s", (compiler) => {
    const it = project(files, { link: ["reflect-metadata", "typescript"] });
    expected ??= printedByTsc(it);
    expect(expected.split("\n").length).toBeGreaterThan(20);
    succeed(it.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
    expect(succeed(it.node("dist/main.js"))).toBe(expected);
  });
});
