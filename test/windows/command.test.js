// The command and `weftwork/register`. Paths are given with backslashes, as a Windows shell completes them.
import { describe, expect, test } from "vitest";
import { COMPILERS, succeed } from "../support/project.js";
import { BANK, printed } from "./bank.js";
import { project } from "./support.js";

test("the tests run on Windows", async () => {
  const { node, pathOf } = project({});
  expect(succeed(await node(["-p", "process.platform + process.cwd()"]))).toBe(`win32${pathOf()}\n`);
});

test("init writes a config whose advice runs", async () => {
  const { weftwork, read } = project({
    "package.json": { type: "module" },
    "src/main.js": "export function greet() {}\ngreet();\n",
  });
  succeed(await weftwork("init"));
  expect(read("weftwork.config.json")).toContain('"./src/aspects/trace.js"');
  expect(succeed(await weftwork("run", "src\\main.js"))).toContain("greet");
});

test("check and explain name places with forward slashes", async () => {
  const { weftwork, pathOf } = project(BANK);
  expect(succeed(await weftwork("check", "--config", ".\\weftwork.config.json"))).toMatchInlineSnapshot(`
    "The environment is "development", assumed, as NODE_ENV is not set.
    Checked 2 files, with advice at 2 places: 0 errors, 0 warnings.
    "
  `);
  expect(succeed(await weftwork("explain", `${pathOf("src/bank/account.ts")}:4`))).toMatchInlineSnapshot(`
    "src/bank/account.ts:4:3  execution(Account.deposit)
      Runs, in order:
        1. before trace (weftwork.config.json:11)
        2. the join point itself
      Does not run:
        23 optional advice, which --json lists
    "
  `);
});

test("an error has the line and the column of a source with CRLF", async () => {
  const { weftwork } = project({ ...BANK, "src/bank/broken.ts": "\n\nfunction deposit( {\n  return;\n}\n" });
  expect(await weftwork("build", "src", "--out-dir", "dist")).toMatchInlineSnapshot(`
    {
      "status": 1,
      "stderr": "src/bank/broken.ts:4:9: Expected ',', got ';'.
      4 |   return;
        |         ^
      Fix this syntax error.
    ",
      "stdout": "",
    }
  `);
});

describe.each(COMPILERS)("%s", (compiler) => {
  test("run, and then from its cache", async () => {
    const { weftwork, list } = project({ ...BANK, "node_modules/.keep": "" });
    const expected = { status: 0, stdout: printed(), stderr: "" };
    expect(await weftwork("run", "--compiler", compiler, ".\\src\\main.ts")).toEqual(expected);
    expect(list("node_modules/.cache/weftwork")).not.toEqual([]);
    expect(await weftwork("run", "--compiler", compiler, "src/main.ts")).toEqual(expected);
  });

  test("build, and verify", async () => {
    const { weftwork, node, read } = project(BANK);
    succeed(await weftwork("build", ".\\src\\", "--out-dir", "out\\app\\", "--compiler", compiler));
    expect(succeed(await node(["out\\app\\main.js"]))).toBe(printed());
    expect(JSON.parse(read("out/app/bank/account.js.map")).sources).toEqual(["../../../src/bank/account.ts"]);
    expect(succeed(await weftwork("verify", "out\\app"))).toContain("2 places");
  });
});

test("tsc, and verify of what plain tsc wrote", async () => {
  const compilerOptions = { module: "nodenext", target: "es2022", outDir: "dist", types: [], skipLibCheck: true };
  const tsconfig = { compilerOptions: { ...compilerOptions, sourceMap: true }, include: ["src"] };
  const { weftwork, node } = project({ ...BANK, "tsconfig.json": tsconfig });
  succeed(await weftwork("tsc", "-p", ".\\tsconfig.json"));
  expect(succeed(await node(["dist\\main.js"]))).toBe(printed());

  succeed(await node(["..\\node_modules\\typescript\\lib\\tsc.js", "--noCheck"]));
  const { status, stdout } = await weftwork("verify", "dist");
  expect(stdout).toContain("src/bank/account.ts:9");
  expect(status).toBe(1);
});

test.each([
  ["--import", "module"],
  ["--require", "commonjs"],
])("weftwork/register, with %s", async (flag, type) => {
  const { node } = project({ ...BANK, "package.json": { type } });
  expect(await node([flag, "weftwork/register", "src\\main.ts"])).toEqual({ status: 0, stdout: printed(), stderr: "" });
});
