// Jest and Vitest: woven code under test, and `weftwork/testing`.
import { describe, expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { EDITS, example } from "./support.js";

const JEST = "jest --cacheDirectory .cache";
const plainBabel = (it) => it.edit("babel.config.json", '"weftwork/babel", ', "");

/** The command, the option that makes it watch, the versions, and what changes in the example. */
const RUNNERS = {
  Vitest: [
    "vitest --globals --experimental.fsModuleCache --experimental.fsModuleCachePath .cache",
    "--watch",
    "current",
  ],
  "Vitest on Node 24": ["vitest --globals", "--watch", "other"],
  "Jest with @swc/jest": [JEST, "--watchAll", "current"],
  "Jest with babel-jest": [
    JEST,
    "--watchAll",
    "current",
    (it) => (plainBabel(it), it.edit("jest.config.js", 'transform: { "\\\\.[jt]s$": "@swc/jest" },', "")),
  ],
  "Jest with babel-jest and the plugin in Babel's config too": [
    JEST,
    "--watchAll",
    "current",
    (it) => it.edit("jest.config.js", '"@swc/jest" }', '"babel-jest" }'),
  ],
  "Jest with only the Babel plugin": [
    JEST,
    "--watchAll",
    "current",
    (it) => (
      it.edit("jest.config.js", '"@swc/jest" }', '"babel-jest" }'),
      it.edit("jest.config.js", "withWeftwork({", "({")
    ),
  ],
  "Jest with ts-jest": [
    JEST,
    "--watchAll",
    "current",
    (it) => it.edit("jest.config.js", '"\\\\.[jt]s$": "@swc/jest"', '"\\\\.ts$": "ts-jest", "\\\\.js$": "babel-jest"'),
  ],
};

function setUp(name) {
  const [command, watch, versions, change] = RUNNERS[name];
  const it = example("pipelines", {}, versions);
  change?.(it);
  const once = (more = "") => {
    const { status, stdout, stderr } = it.sh(`${command} ${more}`);
    return { status, printed: stdout + stderr };
  };
  return { ...it, once, watch: (option = watch) => it.start(`${command} ${option}`) };
}

describe.each(Object.keys(RUNNERS))("%s", (name) => {
  test("runs woven code, and no cache hides an edit", () => {
    const it = setUp(name);
    expect(it.once()).toEqual({ status: 0, printed: expect.stringContaining("1 passed") });
    for (const { edit, prints } of EDITS) {
      it.edit(...edit);
      expect(it.once()).toEqual({ status: 1, printed: expect.stringContaining(`Received: "${prints}"`) });
    }
  });

  test("watch mode follows the config, a base class and an aspect", async () => {
    const it = setUp(name);
    const watcher = it.watch();
    await eventually(watcher.output).toContain("1 passed");
    for (const { edit, prints } of EDITS)
      await it.editUntil(() => watcher.output().includes(`Received: "${prints}"`), ...edit);
  });
});

test("Jest knows that a woven file depends on the config", () => {
  const { printed } = setUp("Jest with @swc/jest").once("--listTests --findRelatedTests weftwork.config.json");
  expect(printed).toContain("test/day.test.js");
});

test.each(["Vitest", "Vitest on Node 24", "Jest with @swc/jest", "Jest with babel-jest"])(
  "weftwork/testing works in %s",
  (name) => {
    const it = setUp(name);
    it.write({
      "test/day.test.js": `import { joinPoint, runFile, weave } from "weftwork/testing";
      import { audit, log } from "../src/aspects.js";
      test.each(["babel", "swc"])("%s", (compiler) => {
        expect(weave("/** @Audited */ export function f() {}", { compiler })).toContain('file: "src/input.ts"');
        const { exports, trace } = runFile("src/bank.ts", { compiler });
        new exports.Bank().close();
        expect(trace).toStrictEqual([{ advice: "audit", joinPoint: "execution(Bank.close)", args: [] }]);
      }, 120_000);
      test("one advice", () => {
        audit(joinPoint(), { value: "alone" });
        expect(log).toEqual(["audit alone"]);
      });`,
    });
    expect(it.once()).toEqual({ status: 0, printed: expect.stringContaining("3 passed") });
  },
);

test("@swc/jest gets woven text, so it loads no plugin, and its stack traces and coverage keep their lines", () => {
  const plugins = [["weftwork/swc", {}]];
  const it = example(undefined, {
    "package.json": {},
    ".swcrc": {
      inputSourceMap: false,
      jsc: { parser: { syntax: "typescript" }, experimental: { runPluginFirst: true, plugins } },
    },
    "jest.config.js":
      'module.exports = require("weftwork/jest").withWeftwork({ transform: { "\\\\.ts$": "@swc/jest" } });',
    // The plugin would stop at a script that `weftwork compile` has not run.
    "weftwork.config.cjs": 'module.exports = { include: ["src/**"], aspects: ["weftwork/aspects"] };',
    "src/pay.ts": `export class Till {
      /** @Retry({ attempts: 2 }) */
      pay(amount: number, seen: number[]): void {
        seen.push(amount);
        if (amount > 0)
          throw new RangeError("refused");
        seen.pop();
      }
    }`,
    "pay.test.ts": `import { Till } from "./src/pay";
      test("pay", () => {
        const seen: number[] = [];
        const error = (() => { try { new Till().pay(1, seen); } catch (it) { return it; } })();
        expect([seen, /pay\\.ts:(\\d+:\\d+)/.exec(error.stack)[1]]).toEqual([[1, 1], "6:17"]);
      });`,
  });
  const { status, stdout, stderr } = it.sh(`${JEST} --coverage`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining("1 passed") });
  expect(stdout).toMatch(/pay\.ts .*\| 7 *$/m);
  expect(it.sh("ls -A").stdout).not.toMatch(/^\.swc$/m);
});

test("@swc/jest takes nothing from a .swcrc that it is told to pass over", () => {
  const it = example(undefined, {
    "package.json": {},
    ".swcrc": { jsc: { experimental: { plugins: [["not-installed", {}]] } } },
    "jest.config.js":
      'module.exports = require("weftwork/jest").withWeftwork({ transform: { "\\.js$": ["@swc/jest", { swcrc: false }] } });',
    "weftwork.config.json": { aspects: ["weftwork/aspects"] },
    "a.test.js": 'test("one", () => expect(1).toBe(1));',
  });
  expect(it.sh(JEST)).toMatchObject({ status: 0, stderr: expect.stringContaining("1 passed") });
});
