// VS Code starts tools in `c:\project`, whose real path is `C:\project`.
import { expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { BANK, SOURCES, bundlers, printed } from "./bank.js";
import { inLowerCase, installed, project } from "./support.js";

const CLI = inLowerCase(installed("weftwork/dist/cli.js"));

test("the tests can start a program so", async () => {
  const { nodeInLowerCase, pathOf } = project({});
  expect(succeed(await nodeInLowerCase(["--print", "process.cwd()"]))).toBe(`${inLowerCase(pathOf())}\n`);
});

test.each([
  ["run", "module", [CLI, "run"]],
  ["weftwork/register", "module", ["--import", "weftwork/register"]],
  ["weftwork/register", "commonjs", ["--require", "weftwork/register"]],
])("%s loads each file once, with the type %s", async (_name, type, args) => {
  const importing = (file, specifier) => `${BANK[file]}import "${specifier}";\n`;
  const { nodeInLowerCase } = project({
    ...BANK,
    "package.json": { type },
    "src/once.js": 'console.log("loaded");\n',
    "src/main.ts": importing("src/main.ts", "./once.js"),
    "src/bank/account.ts": importing("src/bank/account.ts", "../once.js"),
  });
  const result = await nodeInLowerCase([...args, "src\\main.ts"]);
  expect(result).toEqual({ status: 0, stdout: `loaded\n${printed()}`, stderr: "" });
});

test("an ES module that is required shares its imports with the rest of the program", async () => {
  const { nodeInLowerCase } = project({
    ...BANK,
    "src/main.cjs": 'require("./first.js");\nrequire("./till.js").deposit();\n',
    "src/first.js": 'import "./till.js";\n',
    "src/till.js": 'console.log("loaded");\nexport function deposit() {}\n',
    "src/trace.js": "export const trace = (jp) => console.log(String(jp));\n",
  });
  const result = await nodeInLowerCase(["--require", "weftwork/register", "src\\main.cjs"]);
  expect(succeed(result)).toBe("loaded\nexecution(deposit)\n");
});

test("a script config with an aspect class, and the type checker", async () => {
  const { nodeInLowerCase } = project({
    ...SOURCES,
    "tsconfig.json": { compilerOptions: { module: "nodenext", target: "es2022", types: [] } },
    "weftwork.config.ts": `const aspects: string[] = ["weftwork/aspects", "./src/trace.js"];
export default { include: ["src/**"], types: "checker", aspects };
`,
    "src/trace.ts": `import { Aspect, Before, type JoinPoint } from "weftwork";

@Aspect()
export class Trace {
  @Before("call(* Account.deposit(..))")
  trace(jp: JoinPoint): void {
    console.log(String(jp));
  }
}
`,
  });
  const result = await nodeInLowerCase([CLI, "run", "src\\main.ts"]);
  expect(result).toEqual({ status: 0, stdout: "call(Account.deposit)\n5\nAuthorizationError\n", stderr: "" });
});

test("build, and verify", async () => {
  const { node, nodeInLowerCase } = project(BANK);
  expect(await nodeInLowerCase([CLI, "build", "src", "--out-dir", "dist"])).toMatchObject({ status: 0, stderr: "" });
  expect(succeed(await node(["dist\\main.js"]))).toBe(printed());
  expect(succeed(await nodeInLowerCase([CLI, "verify", "dist"]))).toContain("2 places");
});

test("build --watch follows an edit of a source, and of the config", async () => {
  const { node, start, read, write, pathOf } = project(BANK);
  const [source, output] = ["src", "dist"].map((name) => inLowerCase(pathOf(name)));
  const watcher = start([CLI, "build", source, "--out-dir", output, "--watch"]);
  await eventually(watcher.printed).toContain("Built 3 files");
  write({ "src/main.ts": BANK["src/main.ts"].replace("deposit(5)", "deposit(6)") });
  await eventually(() => read("dist/main.js")).toContain("deposit(6)");
  write({ "weftwork.config.json": { include: ["src/**"], aspects: ["weftwork/aspects"] } });
  await eventually(() => read("dist/bank/account.js")).not.toContain("trace");
  expect(succeed(await node(["dist\\main.js"]))).toBe("6\nAuthorizationError\n");
});

test.each(["esbuild", "vite"])("%s", async (bundler) => {
  const { node, nodeInLowerCase } = project({ ...BANK, ...bundlers() });
  expect(await nodeInLowerCase([`${bundler}.mjs`])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(succeed(await node(["out\\main.mjs"]))).toBe(printed());
});
