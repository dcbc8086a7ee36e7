// A build that runs once passes over most files. It must weave and say just what a build does that looks at each.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { disk } from "../../packages/files/src/index.ts";
import { filterFor } from "../../packages/hosts/src/bundler/filter.ts";
import { Driver } from "../../packages/project/src/index.ts";
import { possibleExports, possibleSpecifiers } from "../../packages/syntax/src/index.ts";
import { project } from "../support/project.js";

const environment = { name: "test", source: "the test" };
const CONFIG = { include: ["src/**"], aspects: ["weftwork/aspects"] };

function driverFor(cwd, { runsOnce = false, files } = {}) {
  const driver = new Driver({}, { cwd, environment, files });
  driver.runsOnce = runsOnce;
  driver.startPass();
  return driver;
}

function outcome(driver, file) {
  const said = [];
  try {
    const woven = driver.weave(file, fs.readFileSync(file, "utf8"), { warn: (message) => said.push(message) });
    return { code: woven?.output?.code, said };
  } catch (error) {
    return { code: undefined, said: [error.message] };
  }
}

/** A file system that lists what it is asked to read. */
function counting() {
  const read = [];
  const noting = (method) => (name) => (read.push(name), disk[method](name));
  return { read, files: { ...disk, readFile: noting("readFile"), readFolder: noting("readFolder") } };
}

describe("random hierarchies", () => {
  /** By folder: how another file names a file there, if not by a relative path. */
  const FOLDERS = {
    src: undefined,
    "src/deep": (name) => `~/deep/${name}`,
    "src/.hidden": undefined,
    "src/own-config": undefined,
    outside: undefined,
    "packages/linked": (name) => `linked/${name}`,
    "node_modules/installed": (name) => `installed/${name}`,
    "src/itself": (name) => `app/${name}`,
    "src/fs": () => "fs",
  };
  /** Each passes `Base` on from a module. */
  const LINKS = [
    (from) => `import { Base as Above } from "${from}";\nexport class Base extends Above {\n  remove() {}\n}`,
    (from) => `import * as all from/* c */'${from}';\nexport class Base extends all.Base {\n  remove() {}\n}`,
    (from) => `import type { Base as Above } from "${from}";\nexport class Base implements Above {\n  remove() {}\n}`,
    (from) => `const { Base: Above } = require("${from}");\nexport class Base extends Above {\n  remove() {}\n}`,
    (from) => `import { Base as Above } from "${from}";\n@Entity export class Base extends Above {\n  remove() {}\n}`,
    (from) =>
      `import { Base as Above } from "${from}";\nexport class Base extends Above {\n  /** @Log */ remove() {}\n}`,
    (from) => `import { Base as Above } from "${from}";\n/** @Authorize */\nexport class Base extends Above {}`,
    (from) => `import { Base as Above } from "${from}";\nexport class Base extends Above {}`,
    (from) => `import { Base as Above } from "${from}";\nexport const Base = Above;`,
    (from) => `export * from "${from}";`,
    (from) => `export { Base } from "${from}";`,
    (from) => `import { Base } from "${from}";\nexport { Base };`,
  ];
  const ROOTS = [
    "export class Base {\n  remove() {}\n}",
    "export class Base {\n  /** Validate this first. @returns nothing */\n  remove() {}\n}",
    "export class Base {\n  /** @Authorize */\n  remove() {}\n}",
    "export class Base {\n  /**\n   * @Idempotent\n   */\n  remove() {}\n}",
    'import { Authorize as Only } from "weftwork/aspects";\nexport class Base {\n  @Only remove() {}\n}',
    "export abstract class Base {\n  /** @Authorize */\n  abstract remove(): void;\n}",
  ];
  const file = fc.record({
    folder: fc.constantFrom("src", "src", ...Object.keys(FOLDERS)),
    link: fc.constantFrom(...LINKS),
    root: fc.constantFrom(...ROOTS),
    above: fc.nat(7),
  });

  function write(files, annotates, includesPackage) {
    const texts = files.map(({ folder, link, root, above }, n) => {
      const other = files[above % files.length];
      const name = `f${above % files.length}`;
      const relative = `./${path.posix.relative(folder, other.folder)}/${name}.js`.replace("//", "/");
      return [`${folder}/f${n}.ts`, n < 2 ? root : link(FOLDERS[other.folder]?.(name) ?? relative)];
    });
    const declare = annotates ? [{ annotate: "execution(* 'src/f0.ts'.Base.*(..))", with: "@Authorize" }] : [];
    const scratch = project({
      ...Object.fromEntries(texts),
      ...Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`src/plain${n}.ts`, "export {};"])),
      "weftwork.config.json": {
        ...CONFIG,
        declare,
        ...(includesPackage && { include: ["src/**", "node_modules/installed/**"] }),
      },
      "package.json": { name: "app", type: "module", exports: { "./*": "./src/itself/*.ts" } },
      "node_modules/app/package.json": { name: "app" },
      "tsconfig.json": {
        compilerOptions: { paths: { "~/*": ["./src/*"], fs: files.map((_, n) => `./src/fs/f${n}.ts`) } },
      },
      "src/own-config/weftwork.config.json": {
        aspects: [{ module: "../../see.js", advice: [{ before: "execution(* *(..))", use: "see" }] }],
      },
      "see.js": "export function see() {}",
      "packages/linked/package.json": { name: "linked" },
      "node_modules/installed/package.json": { name: "installed" },
    });
    scratch.link("node_modules/linked", "../packages/linked");
    return { folder: scratch.folder, names: texts.map(([name]) => path.join(scratch.folder, name)) };
  }

  test("lose no advice and no message", () => {
    const seen = { hidden: 0, aboutGuards: 0 };
    const sometimes = fc.nat(9).map((n) => n === 0);
    const property = fc.property(
      fc.array(file, { minLength: 4, maxLength: 8 }),
      sometimes,
      sometimes,
      (files, ...settings) => {
        const { folder, names } = write(files, ...settings);
        const [exact, once] = [driverFor(folder), driverFor(folder, { runsOnce: true })];
        const filter = filterFor(once.selection());
        for (const name of names) {
          const expected = outcome(exact, name);
          expect(filter.test(name) ? outcome(once, name) : { code: undefined, said: [] }).toEqual(expected);
          seen.hidden += Number(!filter.test(name));
          seen.aboutGuards += Number(expected.said.some((it) => it.includes("does not get the @")));
        }
      },
    );
    fc.assert(property, { seed: 23, numRuns: 400 });
    expect(Math.min(seen.hidden, seen.aboutGuards)).toBeGreaterThan(50);
  });
});

describe("a build", () => {
  const subclasses = (count, from) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [
        `src/m${n}.ts`,
        `import { Base } from "${from}";\n/** @since 1 */\nexport class M${n} extends Base {\n  remove() {}\n}\n`,
      ]),
    );

  test("reads each source once, walks no folder outside include, and is shown only what has advice", () => {
    const { folder } = project({
      ...subclasses(10, "./base"),
      "weftwork.config.json": CONFIG,
      "src/base.ts": "export class Base {\n  /** @Log */\n  remove() {}\n}\n",
      "scripts/other.ts": "export {};",
    });
    const { read, files } = counting();
    expect(driverFor(folder, { runsOnce: true, files }).selection()).toEqual({
      folders: [path.join(folder, "src")],
      names: ["node_modules", "base.ts"],
    });
    expect(new Set(read).size).toBe(read.length);
    expect(read.filter((name) => name.includes("scripts"))).toEqual([]);
  });

  test.each([
    ["an included package", "core", { include: ["src/**", "node_modules/core/**"] }],
    ["a package that a barrel passes on", "./barrel", {}],
    ["an alias with the name of a built-in module", "domain", {}],
  ])("warns of a guard that is lost from %s", (_, from, more) => {
    const guarded = "export class Base {\n  /** @Authorize */\n  remove() {}\n}\n";
    const { folder } = project({
      ...subclasses(1, from),
      "weftwork.config.json": { ...CONFIG, ...more },
      "tsconfig.json": { compilerOptions: { paths: { domain: ["./src/base.ts"] } } },
      "node_modules/core/package.json": { name: "core" },
      "node_modules/core/index.js": guarded,
      "src/barrel.ts": 'export { Base } from "core";',
      "src/base.ts": guarded,
    });
    for (const runsOnce of [false, true]) {
      const { said } = outcome(driverFor(folder, { runsOnce }), path.join(folder, "src/m0.ts"));
      expect(said).toEqual([expect.stringContaining("M0.remove does not get the @Authorize")]);
    }
  });

  test("is not stopped by a file that goes after it was listed, or that cannot be read", () => {
    const { folder } = project({ ...subclasses(6, "./base"), "weftwork.config.json": CONFIG });
    const readFolder = (name) => {
      const entries = disk.readFolder(name);
      fs.rmSync(path.join(name, "m0.ts"), { force: true });
      return entries;
    };
    const readFile = (name) => {
      if (name.endsWith("m1.ts")) throw Object.assign(new Error("denied"), { code: "EACCES" });
      return disk.readFile(name);
    };
    const driver = driverFor(folder, { runsOnce: true, files: { ...disk, readFolder, readFile } });
    expect(driver.selection().names).toEqual(["node_modules", "m0.ts", "m1.ts"]);
  });

  test("goes through a barrel once, also with no pass, and follows a name that moves in it", () => {
    const stars = [...Object.keys(subclasses(40)), "src/base.ts"].map((it) => `export * from "./${it.slice(4)}";`);
    const guarded = "export class Base {\n  /** @Authorize */\n  remove() {}\n}\n";
    const scratch = project({
      ...subclasses(40, "./index"),
      "weftwork.config.json": CONFIG,
      "src/index.ts": stars.join("\n"),
      "src/base.ts": guarded,
    });
    const { read, files } = counting();
    const driver = new Driver({}, { cwd: scratch.folder, environment, files });
    const said = (n) => outcome(driver, path.join(scratch.folder, `src/m${n}.ts`)).said.join();

    expect(said(0)).toContain("M0.remove does not get the @Authorize of Base.remove");
    read.length = 0;
    expect(said(1)).toContain("M1.remove does not get");
    expect(read.length).toBeLessThan(10);

    scratch.write({ "src/base.ts": "export {};", "src/m39.ts": guarded.replace("Authorize", "Idempotent") });
    expect(said(2)).toContain("M2.remove does not get the @Idempotent");
  });
});

test.each(["/", "\\"])("a filter for paths with %s hides only the other files of its folders", (separator) => {
  const name = fc.constantFrom("a", "A", "ab", "a.ts", "A.TS", "b.ts", ".a", "a+(b)", "[id]", "é", "a b", "^a-]");
  const parts = fc.array(name, { minLength: 1, maxLength: 3 });
  const join = (all) => separator + all.join(separator);
  const startsWith = (all, start) => all.length > start.length && start.every((part, n) => part === all[n]);
  const folders = fc
    .uniqueArray(parts, { minLength: 1, maxLength: 3, selector: join })
    .filter((all) => !all.some((folder) => all.some((other) => startsWith(folder, other))));
  const property = fc.property(folders, fc.array(name, { minLength: 1 }), fc.nat(3), parts, (all, names, n, rest) => {
    const file = [...(all[n] ?? []), ...rest];
    const inside = all.find((folder) => startsWith(file, folder));
    const isWanted = (part) => /^\.|é/.test(part) || names.some((it) => it.toLowerCase() === part.toLowerCase());
    const expected = !inside || file.slice(inside.length).some(isWanted);
    const filter = filterFor({ folders: all.map(join), names }, separator);
    expect([join(file), `/${file.join("/")}`].map((it) => filter.test(it))).toEqual([expected, expected]);
  });
  fc.assert(property, { seed: 23, numRuns: 3000 });
});

describe("the text of a module", () => {
  test.each([
    'import a from "./x";',
    "import './x'",
    'export*from/* "no" */"./x"',
    'import a = require(\n"./x");',
    "const a = await import(`./x`);",
    'const a = (require as any)("./x");',
    'const a = require?.(("./x"));',
    'const a = requ\\u0069re("./\\x78");',
    "// taken from 'there\nimport a from './x';",
  ])("hides no import in %j", (text) => {
    expect(possibleSpecifiers(text)).toContain("./x");
  });

  test.each([
    ["export class A {}\nexport declare abstract class B {}\nexport async function c() {}", ["A", "B", "c"]],
    ["export interface \\u0041 {}", ["A"]],
    ["export class A {}\nexport const b = 1;", undefined],
    ["export /* c */ class A {}", undefined],
    ["export type { A };", undefined],
    ["exports.a = 1;", undefined],
  ])("hides no export in %j", (text, names) => {
    expect(possibleExports(text)).toEqual(names);
  });
});
