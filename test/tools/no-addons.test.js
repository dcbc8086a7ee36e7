// Where SWC's native code cannot load, Babel compiles, unless the user has named SWC.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { project, root, succeed } from "../support/project.js";

const CLI = path.join(root, "dist/cli.js");
const FILES = {
  "weftwork.config.json": { include: ["src/**"], aspects: ["weftwork/aspects"] },
  "src/main.ts": `let tries = 0;
    /** @Retry */
    function flaky(): number {
      if (++tries < 2) throw new Error("not yet");
      return tries;
    }
    console.log(flaky());`,
  "helpers.js": 'import { runFile } from "weftwork/testing";\nrunFile("src/main.ts", { compiler: process.argv[2] });',
  "broken.node": "no binary",
};

describe.each([
  ["without addons", { NODE_OPTIONS: "--no-addons" }],
  ["with a broken binary", { SWC_BINARY_PATH: "broken.node" }],
])("%s", (_, env) => {
  test("a program that names no compiler runs", () => {
    const it = project(FILES, { env });
    expect(succeed(it.weftwork("run", "src/main.ts"))).toBe("2\n");
    expect(succeed(it.node("--import", "weftwork/register", "src/main.ts"))).toBe("2\n");
    expect(succeed(it.node("helpers.js"))).toBe("2\n");
    expect(succeed(it.weftwork("build", "src", "--out-dir", "dist"))).toBe("Built 1 file into dist with babel.\n");
    expect(succeed(it.node("dist/main.js"))).toBe("2\n");
  });

  test("one that names SWC is told why it cannot have it", () => {
    const it = project(FILES, { env });
    const refusal = { status: 1, stderr: expect.stringContaining("@swc/core: This compiler cannot be loaded") };
    expect(it.weftwork("run", "--compiler", "swc", "src/main.ts")).toMatchObject(refusal);
    expect(it.node("helpers.js", "swc")).toMatchObject(refusal);
  });
});

test("the cache does not keep Babel's output once SWC loads", () => {
  // Babel gives a legacy decorator on a field a descriptor, and SWC gives it none, as tsc does.
  const it = project({
    ...FILES,
    "tsconfig.json": { compilerOptions: { experimentalDecorators: true } },
    "src/main.ts": "class A { @((...args: any[]) => console.log(typeof args[2])) field = 1; }",
  });
  expect(succeed(it.node("--no-addons", CLI, "run", "src/main.ts"))).toBe("object\n");
  expect(succeed(it.node(CLI, "run", "src/main.ts"))).toBe("undefined\n");
});
