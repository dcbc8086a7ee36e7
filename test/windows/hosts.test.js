// Bundlers, the plugins of Babel and SWC, and Jest.
import { expect, test } from "vitest";
import { COMPILERS, succeed } from "../support/project.js";
import { BANK, COMPILE, SOURCES, bundlers, printed } from "./bank.js";
import { inLowerCase, installed, project } from "./support.js";

const FILES = ["src\\main.ts", "src\\trace.ts", "src\\bank\\account.ts"];

test.each(["esbuild", "vite", "webpack"])("%s", async (bundler) => {
  const { node } = project({ ...BANK, ...bundlers() });
  expect(await node([`${bundler}.mjs`])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(succeed(await node(["out\\main.mjs"]))).toBe(printed());
});

test.each(COMPILERS)("the plugin of %s", async (compiler) => {
  const { node, pathOf } = project({ ...BANK, "compile.mjs": COMPILE });
  succeed(await node(["compile.mjs", compiler, "{}", ...FILES.map(pathOf)]));
  expect(succeed(await node(["src\\main.js"]))).toBe(printed());
});

test.each(COMPILERS)(
  "the plugin of %s, where only the working directory has its drive in lower case",
  async (compiler) => {
    const { node, nodeInLowerCase, pathOf } = project({ ...BANK, "compile.mjs": COMPILE });
    succeed(await nodeInLowerCase(["compile.mjs", compiler, "{}", ...FILES.map(pathOf)]));
    expect(succeed(await node(["src\\main.js"]))).toBe(printed());
  },
);

test("compile gives the SWC plugin a script config, and the index", async () => {
  const config = BANK["weftwork.config.json"];
  const guarded = "export class Base {\n  /** @Authorize */\n  close(): string {\n    return '';\n  }\n}\n";
  const { node, weftwork } = project({
    ...SOURCES,
    "compile.mjs": COMPILE,
    "weftwork.config.ts": `export default ${JSON.stringify(config).replace("* deposit", "* Base+.deposit")};\n`,
    "src/bank/base.ts": guarded,
    "src/bank/middle.ts": 'import { Base } from "./base.js";\nexport class Middle extends Base {}\n',
    "src/bank/account.ts": BANK["src/bank/account.ts"].replace(
      "export class Account",
      'import { Middle } from "./middle.js"; export class Account extends Middle',
    ),
  });
  succeed(await weftwork("compile"));
  succeed(await node(["compile.mjs", "swc", "{}", ...FILES, "src\\bank\\base.ts", "src\\bank\\middle.ts"]));
  expect(succeed(await node(["src\\main.js"]))).toBe(printed());
});

const TRANSFORMERS = {
  "babel-jest": { presets: [["@babel/preset-env", { targets: { node: "current" } }]] },
  "@swc/jest": { jsc: { target: "es2022" } },
};

test.each(Object.entries(TRANSFORMERS))(
  "%s weaves a dependency too, and automock spares what weaving adds",
  async (name, options) => {
    // Jest takes each of these backslashes for a separator.
    const transformIgnorePatterns = name === "babel-jest" ? undefined : ["\\node_modules\\"];
    const jest = {
      automock: true,
      transformIgnorePatterns,
      cacheDirectory: "cache",
      transform: { "\\.js$": [name, options] },
    };
    const advice = [{ before: "execution(* deposit(..))", use: "trace" }];
    const { nodeInLowerCase } = project({
      "package.json": {},
      "jest.config.js": `module.exports = require("weftwork/jest").withWeftwork(${JSON.stringify(jest)});\n`,
      "weftwork.config.json": {
        include: ["src/**", "node_modules/{till,vault.js}/**"],
        aspects: ["weftwork/aspects", { module: "./src/trace.js", advice }],
      },
      "node_modules/vault.js/index.js": "export function deposit() {}\n",
      "src/trace.js": "export function trace(jp) {\n  globalThis.seen.push(jp.signature.file);\n}\n",
      "src/rates.js": "export const rate = () => 2;\n",
      "src/account.js": `import { rate } from "./rates.js";
export const deposit = () => rate();
/** @Authorize */
export function close() {}
`,
      "test/account.test.js": `jest.unmock("../src/account.js").unmock("vault.js");
test("woven", () => {
  globalThis.seen = [];
  require("weftwork/aspects").configure({ policies: { default: () => false } });
  const account = require("../src/account.js");
  expect(account.deposit()).toBe(undefined);
  require("vault.js").deposit();
  expect(globalThis.seen).toEqual(["src/account.js", "node_modules/vault.js/index.js"]);
  expect(account.close).toThrow(expect.objectContaining({ name: "AuthorizationError" }));
});
`,
    });
    // The Jest extension of VS Code starts it so.
    const command = inLowerCase(installed("jest/bin/jest.js"));
    const report = JSON.parse(succeed(await nodeInLowerCase([command, "--json", "--runInBand"])));
    expect(report).toMatchObject({ numPassedTests: 1, numTotalTests: 1 });
  },
);
