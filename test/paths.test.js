// Projects as they lie on people's disks.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMPILERS, configWith, project, root, run, succeed } from "./support/project.js";

const FILES = {
  ...configWith([{ before: "execution(* add(..))", use: "show" }], { include: ["src/**", "packages/*/*.js"] }),
  "src/aspects.js": "export const show = (jp) => console.log(`${jp} ${jp.signature.file}`);",
  "src/main.js": "export function add() {}\nadd();",
};

/** Weaves one file with the plugin, from any working directory. */
function weaveFile(compiler, cwd, filename, options = {}) {
  const script = `const { compile } = await import(process.argv[1]); const fs = await import("node:fs");
    console.log(compile.${compiler}(fs.readFileSync(process.argv[2], "utf8"), process.argv[2], ${JSON.stringify(options)}).code);`;
  return run(
    process.execPath,
    ["--input-type=module", "-e", script, path.join(root, "test/support/compilers.js"), filename],
    { cwd },
  );
}

describe.each(COMPILERS)("%s", (compiler) => {
  test("a file that is named through a link to the project", () => {
    const [scratch, elsewhere] = [project(FILES), project()];
    const link = path.join(elsewhere.folder, "link");
    fs.symlinkSync(scratch.folder, link, "junction");
    scratch.write({ "src/woven.js": succeed(weaveFile(compiler, link, path.join(link, "src/main.js"))) });
    expect(succeed(scratch.node("src/woven.js"))).toBe("execution(add) src/main.js\n");
  });

  test("a workspace package that is linked into node_modules", () => {
    const scratch = project({
      ...FILES,
      "src/main.js": 'import "math";',
      "packages/math/package.json": { type: "module", main: "add.js" },
      "packages/math/add.js": FILES["src/main.js"],
    });
    fs.symlinkSync("../packages/math", path.join(scratch.folder, "node_modules/math"), "junction");
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, "src/main.js"))).toBe(
      "execution(add) packages/math/add.js\n",
    );
  });

  test("a file outside the config's folder", () => {
    const config = { aspects: [{ module: "./aspects.js", advice: [{ before: "execution(* add(..))", use: "show" }] }] };
    const scratch = project({
      ...FILES,
      "app/weftwork.config.json": config,
      "app/aspects.js": FILES["src/aspects.js"],
    });
    scratch.write({
      "src/woven.js": succeed(
        weaveFile(compiler, path.join(scratch.folder, "app"), "../src/main.js", { config: "weftwork.config.json" }),
      ),
    });
    expect(succeed(scratch.node("src/woven.js"))).toBe("execution(add) ../src/main.js\n");
  });

  test("the command, started in a sub-folder", () => {
    const cwd = path.join(project(FILES).folder, "src");
    expect(
      succeed(
        run(process.execPath, [path.join(root, "dist/cli.js"), "run", "--compiler", compiler, "main.js"], { cwd }),
      ),
    ).toBe("execution(add) src/main.js\n");
  });

  test("the command stops at an advice that its module does not export", () => {
    const scratch = project({ ...FILES, "src/aspects.js": "export const shew = () => {};" });
    const { status, stderr } = scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler);
    expect([status, stderr]).toEqual([
      1,
      'weftwork.config.json:8: "./src/aspects.js" does not export "show".\n  Did you mean "shew"?\n',
    ]);
  });
});

test("a plugin, started in a sub-folder: Babel finds the config, and SWC says why it cannot", () => {
  const cwd = path.join(project(FILES).folder, "src");
  expect(succeed(weaveFile("babel", cwd, "main.js"))).toContain('"file":"src/main.js"');
  expect(weaveFile("swc", cwd, "main.js").stderr).toContain(
    "With a bare .swcrc, it cannot lie above the working directory",
  );
});

test("SWC says what to do where it takes an ES module for a script", () => {
  const { folder } = project({ ...FILES, "src/main.js": "function add() {}" });
  expect(weaveFile("swc", folder, "src/main.js").stderr).toContain("Add `export {}` to the file");
});
