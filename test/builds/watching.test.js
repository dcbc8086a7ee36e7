// Whatever is done to the disk and however quickly, a watcher's output ends as that of a fresh run on the last state.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { eventually, start } from "../support/processes.js";
import { project, root, succeed } from "../support/project.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 4);

/** The text of each file in its version `n`. Most versions have one length, so a size tells nothing. */
const TEXTS = {
  "weftwork.config.json": (n) =>
    JSON.stringify({
      include: ["src/**"],
      aspects: [{ module: "./src/show.js", advice: [{ before: `execution(* Model+.m${n % 2}(..))`, use: "show" }] }],
    }),
  "src/show.js": (n) => `export function show() { return ${n}; }`,
  "src/models/base.ts": (n) => `export class Model {}\nexport class Base extends ${n % 2 ? "Model" : "Error"} {}`,
  "src/models/user.ts": (n) => `import { Base } from "./base.js";\nexport class U${n} extends Base { m0() {} m1() {} }`,
  "src/main.ts": (n) => `import "./.server/key.js";\nexport const version = ${n};`,
  "src/.server/key.ts": (n) => `export const key = ${n};`,
};

/** Each leaves the file in its version `n`. `pause` waits for a drawn time, which is often within a build. */
const SAVES = {
  write: (file, text) => fs.writeFileSync(file, text),
  async "write twice"(file, text, pause) {
    fs.writeFileSync(file, "class {");
    await pause();
    fs.writeFileSync(file, text);
  },
  async "delete and write"(file, text, pause) {
    fs.rmSync(file);
    await pause();
    fs.writeFileSync(file, text);
  },
  "rename into place"(file, text) {
    fs.writeFileSync(`${file}.tmp`, text);
    fs.renameSync(`${file}.tmp`, file);
  },
  async "rename away for a while"(file, text, pause) {
    const other = file.replace(/\.\w+$/, "-old$&");
    fs.renameSync(file, other);
    await pause();
    fs.writeFileSync(other, text);
    fs.renameSync(other, file);
  },
  async "replace the sources"(file, text, pause, folder) {
    fs.cpSync(path.join(folder, "src"), path.join(folder, ".kept"), { recursive: true });
    fs.rmSync(path.join(folder, "src"), { recursive: true });
    await pause();
    fs.cpSync(path.join(folder, ".kept"), path.join(folder, "src"), { recursive: true });
    fs.writeFileSync(file, text);
  },
};

const step = fc.record({
  name: fc.constantFrom(...Object.keys(TEXTS)),
  save: fc.constantFrom(...Object.keys(SAVES)),
  milliseconds: fc.integer({ min: 0, max: 70 }),
});

/** By path. A file that goes while it is read makes the whole differ. */
function contentsOf(folder) {
  try {
    const names = fs.readdirSync(folder, { recursive: true });
    const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
    return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
  } catch (error) {
    return error.code;
  }
}

const watch = (scratch, args) =>
  start(process.execPath, [path.join(root, "dist/cli.js"), ...args, "--watch"], { cwd: scratch.folder });

test.each([
  ["build src --out-dir dist", "dist", []],
  ["compile", ".weftwork", ["--touch"]],
])("%s --watch loses no save", async (line, output, flags) => {
  const files = Object.fromEntries(Object.entries(TEXTS).map(([name, textOf]) => [name, textOf(1)]));
  const scratch = project(files);
  const watcher = watch(scratch, [...line.split(" "), ...flags]);
  await eventually(watcher.output).toMatch(/Built|Compiled/);
  let version = 10;
  for (const steps of fc.sample(fc.array(step, { minLength: 4, maxLength: 10 }), { seed: SEED, numRuns: RUNS })) {
    for (const { name, save, milliseconds } of steps) {
      const pause = () => sleep(milliseconds);
      files[name] = TEXTS[name](version++);
      await SAVES[save](path.join(scratch.folder, name), files[name], pause, scratch.folder);
      await pause();
    }
    const fresh = project(files);
    succeed(fresh.weftwork(...line.split(" ")));
    const expected = contentsOf(path.join(fresh.folder, output));
    expect(Object.keys(expected).length).toBeGreaterThan(3);
    await eventually(() => contentsOf(path.join(scratch.folder, output))).toEqual(expected);
  }
});

test("build --watch follows a link, and a first @History", async () => {
  const scratch = project({
    "weftwork.config.json": { include: ["src/**"], aspects: ["weftwork/aspects"] },
    ".shared/rate.ts": "export const rate = 1;",
    "src/account.ts": "export class Account { total = 0; }",
    "src/main.ts": 'import { Account } from "./account.js";\nnew Account().total = 1;',
  });
  scratch.link("src/rate.ts", "../.shared/rate.ts");
  const watcher = watch(scratch, ["build", "src", "--out-dir", "dist"]);
  await eventually(watcher.output).toContain("Built");
  scratch.write({ ".shared/rate.ts": "export const rate = 2;" });
  await eventually(() => scratch.read("dist/rate.js")).toContain("rate = 2");
  expect(scratch.read("dist/main.js")).not.toContain("weftwork/runtime");
  scratch.write({ "src/account.ts": "export class Account { /** @History */ total = 0; }" });
  await eventually(() => scratch.read("dist/account.js")).toContain("weftwork/runtime");
  succeed(scratch.weftwork("build", "src", "--out-dir", ".fresh"));
  await eventually(() => scratch.read("dist/main.js")).toBe(scratch.read(".fresh/main.js"));
});
