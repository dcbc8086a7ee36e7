// Projects as they lie on people's disks.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { removeFile, touchFile, writeAtomically } from "../packages/files/src/write.ts";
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

test("a file that is gone already can be touched and removed, and a folder in a file's place stays whole", () => {
  const { folder, read } = project({ "taken/kept.txt": "kept" });
  touchFile(path.join(folder, "gone.js"), new Date());
  removeFile(path.join(folder, "gone.js"));
  expect(() => removeFile(path.join(folder, "taken"))).toThrow("taken: This cannot be removed: ");
  expect(() => writeAtomically(path.join(folder, "taken"), "new")).toThrow("taken: This cannot be written: ");
  expect(fs.readdirSync(folder).sort()).toEqual(["node_modules", "package.json", "taken"]);
  expect(read("taken/kept.txt")).toBe("kept");
});

/** The rules for paths, as they are on a system whose `node:path` is `system`. */
async function rulesOn(system, load) {
  vi.doMock("node:path", () => ({ default: system }));
  try {
    return await load();
  } finally {
    vi.doUnmock("node:path");
  }
}

const SYSTEMS = [
  {
    name: "Windows",
    system: path.win32,
    rules: await rulesOn(path.win32, () => import("../packages/files/src/paths.ts?windows")),
    // Each list has the spellings of one drive.
    drives: [["C:\\", "c:\\"], ["D:\\", "d:\\"], ["\\\\host\\share\\", "\\\\HOST\\Share\\"], ["\\\\other\\share\\"]],
    comparable: (file) => path.win32.resolve(file).toLowerCase(),
  },
  {
    name: "POSIX",
    system: path.posix,
    rules: await rulesOn(path.posix, () => import("../packages/files/src/paths.ts?posix")),
    drives: [["/"]],
    comparable: (file) => file,
  },
];

describe.each(SYSTEMS)("the rules for paths on $name", ({ system, rules, drives, comparable }) => {
  const names = fc.array(fc.constantFrom("a", "A", "ab", "a b", "é", "..a", "#1"), { minLength: 1, maxLength: 3 });
  const place = fc
    .tuple(fc.constantFrom(...drives), fc.nat(), names)
    .map(([drive, spelling, parts]) => ({ drive, path: drive[spelling % drive.length] + parts.join(system.sep) }));
  const holds = (rule) => fc.assert(fc.property(place, place, rule), { seed: 1, numRuns: 3000 });

  test("the path from a folder has no backslash, and leads back to the file", () => {
    holds((folder, file) => {
      const way = rules.pathFrom(folder.path, file.path);
      expect(way).not.toContain("\\");
      expect(comparable(system.resolve(folder.path, way))).toBe(comparable(file.path));
    });
  });

  test("a specifier leads to the file, and is relative unless that is on another drive", () => {
    holds((from, to) => {
      const file = system.join(to.path, "aspect.js");
      const specifier = rules.specifierOf(file, system.join(from.path, "main.js"));
      expect(specifier).not.toContain("\\");
      expect(/^\.\.?\//.test(specifier)).toBe(from.drive === to.drive);
      expect(comparable(system.resolve(from.path, specifier))).toBe(comparable(file));
    });
  });

  test("an import that the engine has rebased to the config's folder leads to the same file", () => {
    holds((root, folder) => {
      const joined = path.posix.join(rules.pathFrom(root.path, folder.path), "base.js");
      const specifier = rules.fromRebased(joined.startsWith("../") ? joined : `./${joined}`);
      expect(comparable(system.resolve(root.path, specifier))).toBe(comparable(system.join(folder.path, "base.js")));
    });
  });

  test("a drive is the same in any spelling", () => {
    holds((one, other) => {
      expect(rules.isOnOtherDrive(one.path, rules.toPosix(other.path))).toBe(one.drive !== other.drive);
    });
  });

  test("a file is inside just the folders above it", () => {
    holds((folder, file) => {
      const isAbove = rules.ancestors(file.path).map(comparable).includes(comparable(folder.path));
      expect(rules.isInside(file.path, folder.path)).toBe(isAbove);
      expect(rules.isInside(rules.toPosix(file.path), folder.path)).toBe(isAbove);
      expect(rules.isInside(file.path, folder.drive[0])).toBe(file.drive === folder.drive);
    });
  });
});
