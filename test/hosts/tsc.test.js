// `weftwork tsc` beside tsc itself, and the NestJS plugin.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, inject, test } from "vitest";
import { eventually } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { BANK, BANK_PRINTS, example, traced } from "./support.js";

const OPTIONS = {
  target: "es2022",
  module: "nodenext",
  strict: true,
  rootDir: "src",
  outDir: "dist",
  skipLibCheck: true,
  types: [],
};
const tsconfig = (more = {}, rest = {}) => ({ compilerOptions: { ...OPTIONS, ...more }, include: ["src"], ...rest });

function withTypeScript(name, files = {}) {
  const it = example(undefined, { ...BANK, "tsconfig.json": tsconfig(), ...files }, "more");
  link(it, name, "typescript");
  return Object.assign(it, { tsc: "node node_modules/typescript/bin/tsc" });
}

/** `name` is that of a package in the set `more`, or starts with the name of another set. */
function link(it, name, as) {
  const [own, versions = "more"] = name.split("/").reverse();
  fs.mkdirSync(path.dirname(path.join(it.folder, "node_modules", as)), { recursive: true });
  fs.symlinkSync(
    path.join(inject("installs")[versions], "node_modules", own),
    path.join(it.folder, "node_modules", as),
  );
}

describe.each(["oldest/typescript", "typescript", "typescript-6"])("%s", (version) => {
  test("the declarations and decorator metadata are tsc's, and the maps lead to the source", () => {
    const it = withTypeScript(version, {
      "tsconfig.json": tsconfig({
        declaration: true,
        declarationMap: true,
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
      }),
      "weftwork.config.json": {
        include: ["src/**"],
        aspects: [
          "weftwork/aspects",
          {
            module: "./src/pass.js",
            advice: [
              {
                around:
                  "(execution(* *(..)) || execution(new(..)) || set(* *)) && within('src/shop.ts') || call(* Shop+.*(..))",
                use: "pass",
              },
            ],
          },
          { module: "./src/trace.js", advice: [{ before: "execution(* deposit(..))", use: "trace" }] },
        ],
      },
      "src/pass.ts": 'import type { JoinPoint } from "weftwork";\nexport const pass = (jp: JoinPoint) => jp.proceed();',
      "src/kinds.ts":
        "export const enum Size { Small = 3 }\nexport interface Order { id: string }\nexport class Stock {}",
      "src/shop.ts": `import { Order, Size, Stock } from "./kinds.js";
        Object.assign(Reflect, { metadata: (key: string, value: any) => () => console.log(key, [value].flat().map((it) => it?.name).join()) });
        const mark = (..._: unknown[]) => {};
        @mark export class Shop {
          @mark size: Size = Size.Small;
          constructor(private stock: Stock, name = "a", ...rest: number[]) {}
          @mark async sell({ id }: Order, count: number = 1, ...more: string[]) { return [id, count, this.size]; }
          @mark *list(from: Date): Iterable<Stock> { yield this.stock; }
        }
        const shop: any = new Shop(new Stock());
        console.log(await shop.sell({ id: "x" }));`,
      "src/fail.ts": 'import { Account } from "./bank.js";\nnew Account().deposit(-1);',
    });
    succeed(
      it.sh(
        `${it.tsc} --outDir plain && weftwork tsc --sourceMap && weftwork tsc --inlineSourceMap --inlineSources --outDir inline`,
      ),
    );
    for (const name of fs.readdirSync(path.join(it.folder, "plain")).filter((it) => it.includes(".d.ts")))
      expect(it.read(`dist/${name}`)).toBe(it.read(`plain/${name}`));
    expect(it.read("dist/shop.js")).toContain("weftwork/runtime");
    expect(succeed(it.sh("node plain/shop.js"))).toContain("design:paramtypes Stock,Object,Number");
    expect(it.sh("node dist/shop.js")).toEqual(it.sh("node plain/shop.js"));
    expect(succeed(it.sh("node dist/main.js"))).toBe(BANK_PRINTS);
    for (const folder of ["dist", "inline"])
      expect(it.sh(`node --enable-source-maps ${folder}/fail.js`).stderr).toContain("src/bank.ts:5:27");
    succeed(it.sh("weftwork verify dist"));
  });

  test.each(version.startsWith("oldest") ? [{}] : [{}, { noEmitOnError: true }, { incremental: true }])(
    "with a type error and %j, it prints and exits as tsc does",
    (more) => {
      const it = withTypeScript(version, { "tsconfig.json": tsconfig(more) });
      it.edit("src/bank.ts", "balance += amount", 'balance = "many"');
      const woven = it.sh("weftwork tsc");
      expect(woven.stdout).toContain("src/bank.ts(6,13): error TS2322");
      expect(fs.existsSync(path.join(it.folder, "dist/bank.js"))).toBe(!more.noEmitOnError);
      expect(woven).toEqual(it.sh(`rm -rf dist *.tsbuildinfo; ${it.tsc}`));
    },
  );
});

test("a guard that would have no effect fails the build, and its file is not written", () => {
  const it = withTypeScript("typescript");
  it.edit("src/bank.ts", "  balance = 0;", "  /** @Authorize */\n  balance = 0;");
  expect(it.sh("weftwork tsc")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: src\/bank\.ts:2:/) });
  expect(fs.readdirSync(path.join(it.folder, "dist"))).toEqual(["main.js", "trace.js"]);
});

test("advice that matches nothing, and an aspect outside the build, are reported", () => {
  const it = withTypeScript("typescript", { "weftwork.config.json": traced("execution(* nowhere(..))") });
  expect(it.sh("weftwork tsc")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('"trace" matches nothing'),
  });
  it.write({ "tsconfig.json": tsconfig({}, { exclude: ["src/trace.ts"] }) });
  expect(it.sh("weftwork tsc")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("src/trace.ts: This aspect needs compiling"),
  });
});

test("what writes no JavaScript needs no config", () => {
  const it = withTypeScript("typescript");
  it.sh("rm weftwork.config.json");
  for (const args of ["--version", "--noEmit", "--showConfig", "--wrong", "-b --clean"])
    expect(it.sh(`weftwork tsc ${args}`)).toEqual(it.sh(`${it.tsc} ${args}`));
});

const SOLUTION = {
  "weftwork.config.json": {
    include: ["*/src/**"],
    aspects: [
      "weftwork/aspects",
      { module: "./lib/src/trace.js", advice: [{ before: "execution(* deposit(..))", use: "trace" }] },
    ],
  },
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "lib/tsconfig.json": tsconfig({ composite: true }),
  "lib/src/trace.ts": BANK["src/trace.ts"],
  "app/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../lib" }] }),
  "app/src/bank.ts": BANK["src/bank.ts"],
  "app/src/main.ts": BANK["src/main.ts"],
};
const UNTRACED = "5\nAuthorizationError\n";

test.each([
  ["-b", "typescript", SOLUTION, "app/dist/main.js"],
  ["--incremental", "typescript", {}, "dist/main.js"],
  ["--incremental", "oldest/typescript-5-4", {}, "dist/main.js"],
])("with %s and %s, no build info hides an unwoven build or an edit of the config", (option, version, files, main) => {
  const it = withTypeScript(version, files);
  const prints = () => succeed(it.sh(`weftwork tsc ${option} && node ${main}`));
  const writtenAt = () => fs.statSync(path.join(it.folder, main)).mtimeMs;
  succeed(it.sh(`${it.tsc} ${option}`));
  expect(prints()).toBe(BANK_PRINTS);
  const first = writtenAt();
  expect([prints(), writtenAt()]).toEqual([BANK_PRINTS, first]);
  it.edit("weftwork.config.json", "deposit(..))", "deposit(..)) && args(string)");
  expect(prints()).toBe(UNTRACED);
});

test.each([
  ["-b --watch", SOLUTION, "app/"],
  ["--watch", {}, ""],
])("%s follows edits of a source and of the config", async (option, files, folder) => {
  const it = withTypeScript("typescript", files);
  const prints = (text) => () => it.sh(`node ${folder}dist/main.js`).stdout === text;
  const watcher = it.start(`weftwork tsc ${option}`);
  await eventually(watcher.output).toContain("Found 0 errors");
  expect(prints(BANK_PRINTS)()).toBe(true);
  await it.editUntil(prints(BANK_PRINTS.replace("5", "6")), `${folder}src/bank.ts`, "balance = 0", "balance = 1");
  await it.editUntil(
    () => watcher.output().includes("error: weftwork.config.json"),
    "weftwork.config.json",
    "deposit(..))",
    "deposit(..)",
  );
  await it.editUntil(prints(UNTRACED.replace("5", "6")), "weftwork.config.json", "deposit(..)", "close())");
});

/**
 * Git replaces a file by deleting it and writing it anew. `watcher` must get to see each of them gone, and then build
 * the last of two quick saves.
 */
async function expectToOutliveCheckout(it, watcher, names) {
  const prints = () => it.sh("node dist/main.js").stdout;
  await eventually(watcher.output).toContain("Found 0 errors");
  for (const name of names) {
    const text = it.read(name);
    watcher.clear();
    fs.rmSync(path.join(it.folder, name));
    await eventually(watcher.output).toMatch(/error:|is gone|error TS/);
    it.write({ [name]: text });
    await eventually(prints).toBe(BANK_PRINTS);
  }
  watcher.clear();
  it.edit("src/bank.ts", "balance = 0", "balance = 1");
  it.edit("weftwork.config.json", "deposit(..)", "nowhere(..)");
  await expect.poll(watcher.output, { interval: 5, timeout: 120_000 }).not.toBe("");
  it.edit("src/bank.ts", "balance = 1", "balance = 2");
  it.edit("weftwork.config.json", "nowhere(..)", "deposit(..)");
  await eventually(prints).toBe(BANK_PRINTS.replace("5", "7"));
}

test.each([
  ["--watch", "typescript"],
  ["-b --watch", "oldest/typescript"],
])("%s with %s lives through a checkout", async (option, version) => {
  const it = withTypeScript(version, {
    "weftwork.config.json": traced("execution(* Root+.deposit(..))"),
    "src/root.ts": "export class Root {}",
    "src/base.ts": 'import { Root } from "./root.js";\nexport class Base extends Root {}',
    "src/bank.ts": `import { Base } from "./base.js";\n${BANK["src/bank.ts"].replace("Account", "Account extends Base")}`,
  });
  const names = ["weftwork.config.json", "src/trace.ts", "src/base.ts", "tsconfig.json"];
  await expectToOutliveCheckout(it, it.start(`weftwork tsc ${option}`), names);
});

test("with TypeScript 7 it says what to do, and both ways work", () => {
  const it = withTypeScript("typescript-7");
  const { status, stderr } = it.sh("weftwork tsc");
  expect([status, stderr]).toEqual([1, expect.stringContaining("npm install -D @typescript/typescript6")]);
  const [, recipe] = /build with `(.*)`/.exec(stderr);
  expect(succeed(it.sh(`${recipe.replace("tsc", it.tsc)} >&2 && node dist/main.js`))).toBe(BANK_PRINTS);
  link(it, "typescript-6-beside-7", "@typescript/typescript6");
  expect(succeed(it.sh("rm -r dist && weftwork tsc && node dist/main.js"))).toBe(BANK_PRINTS);
});

describe("NestJS", () => {
  const NEST = {
    ...BANK,
    "package.json": { private: true },
    "tsconfig.json": tsconfig({ incremental: true, baseUrl: ".", paths: { "@app/*": ["src/*"] } }),
    "nest-cli.json": { sourceRoot: "src", compilerOptions: { plugins: ["weftwork/nest"] } },
    "src/main.ts": BANK["src/main.ts"].replace("./bank.js", "@app/bank"),
  };

  test("an earlier build does not stay unwoven, and path aliases are still rewritten", () => {
    const it = example(undefined, { ...NEST, "nest-cli.json": { sourceRoot: "src" } });
    expect(succeed(it.sh("nest build && node dist/main.js"))).toContain("UNGUARDED");
    it.write(NEST);
    expect(succeed(it.sh("nest build && node dist/main.js"))).toBe(BANK_PRINTS);
    it.edit("src/bank.ts", "  balance = 0;", "  /** @Authorize */\n  balance = 0;");
    expect(it.sh("nest build")).toMatchObject({ status: 1, stderr: expect.stringContaining("error: src/bank.ts:2:") });
  });

  test("--watch follows edits of a source and of the config", async () => {
    const it = example(undefined, NEST);
    const prints = (text) => () => it.sh("node dist/main.js").stdout === text;
    await eventually(it.start("nest start --watch").output).toContain(BANK_PRINTS);
    await it.editUntil(prints(BANK_PRINTS.replace("5", "6")), "src/bank.ts", "balance = 0", "balance = 1");
    await it.editUntil(prints("6\nAuthorizationError\n"), "weftwork.config.json", "deposit(..)", "close()");
  });

  test("--watch lives through a checkout", async () => {
    const it = example(undefined, NEST);
    await expectToOutliveCheckout(it, it.start("nest build --watch"), ["weftwork.config.json", "tsconfig.json"]);
  });

  test("the plugin of @nestjs/swagger still reads a woven class", () => {
    const it = example(undefined, {
      ...NEST,
      "tsconfig.json": tsconfig({ experimentalDecorators: true }),
      "nest-cli.json": { sourceRoot: "src", compilerOptions: { plugins: ["@nestjs/swagger", "weftwork/nest"] } },
      "src/main.ts": `import "reflect-metadata";
        import { BankController } from "./bank.controller";
        const { deposit } = BankController.prototype;
        console.log(deposit(), Reflect.getMetadata("swagger/apiResponse", deposit)[200].type.name);`,
      "src/receipt.dto.ts": "export class Receipt {}",
      "src/bank.controller.ts": `import { Controller, Get } from "@nestjs/common";
        import { Receipt } from "./receipt.dto";
        @Controller() export class BankController {
          @Get() deposit(): Receipt { return new Receipt(); }
        }`,
    });
    expect(succeed(it.sh("nest build && node dist/main.js"))).toBe(
      "before execution(BankController.deposit)\nReceipt {} Receipt\n",
    );
  });

  test("with another builder, the plugin is reported", () => {
    const it = example(undefined, NEST);
    expect(it.sh("nest build --webpack")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("weftwork/webpack"),
    });
    it.write({
      "nest-cli.json": { sourceRoot: "src", compilerOptions: { webpack: true } },
      "package.json": { dependencies: { "@nestjs/core": "*" } },
      "src/main.ts": BANK["src/main.ts"].replace("./bank.js", "./bank"),
    });
    const [, lines] = /a new webpack.config.js\n(.*\n.*)/.exec(succeed(it.sh("weftwork init")));
    it.write({ "webpack.config.js": lines });
    expect(succeed(it.sh("nest build >&2 && node dist/main.js"))).toBe(BANK_PRINTS);

    it.write({ "nest-cli.json": { compilerOptions: { builder: "swc", plugins: ["weftwork/nest"] } } });
    expect(it.sh("weftwork check")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("The SWC builder runs no"),
    });
  });
});
