// The ready-made aspects in a build: what they leave alone, and what a bare `.swcrc` needs.
import { describe, expect, test } from "vitest";
import { compile } from "../support/compilers.js";
import { COMPILERS, messagesOf, project, succeed } from "../support/project.js";

const CONFIG = { aspects: ["weftwork/aspects"] };
const HISTORY = {
  "weftwork.config.json": CONFIG,
  "src/account.ts": "export class Account { /** @History */ balance = 0; }",
  "src/pay.ts": 'import type { Account } from "./account.js";\nexport function pay(to: Account) { to.balance += 5; }',
  "src/main.ts": `import { historyOf } from "weftwork/aspects"; import { Account } from "./account.js"; import { pay } from "./pay.js";
    const account = new Account(); pay(account); pay(account); console.log(historyOf(account, "balance"));`,
};

describe.each(COMPILERS)("%s", (compiler) => {
  test("code that uses none comes out as it would without the plugin", () => {
    const source =
      'import { A } from "./a.js";\n/** Logs when cached. @param {A} a */ export class Metrics { m() { const a = new A(); a.x = 1; } }';
    expect(compile[compiler](source, "plain.js", { ...CONFIG, include: ["plain.js"] }).code).toBe(
      compile[compiler](source, "plain.js").code,
    );
  });

  test("@History sees the writes of other files", () => {
    const scratch = project(HISTORY);
    if (compiler === "swc") succeed(scratch.weftwork("compile"));
    succeed(scratch.weave(compiler));
    expect(succeed(scratch.node("src/main.js"))).toBe("[ 0, 5 ]\n");
  });

  test.each([
    ["declares", { annotations: { Timeout: {} } }, "", ""],
    ["imports from elsewhere", {}, 'import { Timeout } from "./see.js";', ""],
    ["asks for in a pointcut", {}, "", "the ready-made @Timeout is switched off"],
  ])("an annotation that a project %s keeps its meaning", (how, more, head, warning) => {
    const own = { module: "./see.js", advice: [{ before: "@annotation(Timeout)", use: "see" }] };
    const scratch = project({
      "weftwork.config.json": { aspects: ["weftwork/aspects", ...(head ? [] : [own])], ...more },
      "see.js": 'export const Timeout = () => {}, see = () => console.log("own");',
      "main.js": `${head}\n/** @Timeout("a") */ function f() {}\nf();`,
    });
    expect(scratch.weftwork("run", "--compiler", compiler, "main.js")).toEqual({
      status: 0,
      stdout: head ? "" : "own\n",
      stderr: warning && expect.stringContaining(warning),
    });
  });

  test('an aspect that is "indexed": "auto" needs the index only once its annotation is used', () => {
    const aspect = {
      module: "./src/see.js",
      indexed: "auto",
      optional: true,
      advice: [{ before: "set(@Watched * *)", use: "see" }],
    };
    const files = {
      ...HISTORY,
      "weftwork.config.json": { aspects: [aspect] },
      "src/see.js": "export const see = (jp) => console.log(jp.args[0]);",
    };
    succeed(project(files).weave(compiler));
    const scratch = project({ ...files, "src/account.ts": HISTORY["src/account.ts"].replace("History", "Watched") });
    if (compiler === "swc") {
      expect(scratch.weave(compiler).stderr).toContain("its @Watched needs the project index");
      succeed(scratch.weftwork("compile"));
    }
    succeed(scratch.weave(compiler));
    expect(succeed(scratch.node("src/main.js"))).toBe("0\n5\n10\n[]\n");
  });

  test("where they are off for the environment, they are erased and nothing is imported", () => {
    const config = { include: ["a.js"], aspects: [{ module: "weftwork/aspects", environments: ["production"] }] };
    expect(compile[compiler]("/** @Log */ function f() {}", "a.js", config).code.trim()).toBe("function f() {}");
  });
});

test("a bare .swcrc says when @History needs `weftwork compile`", () => {
  expect(messagesOf(project(HISTORY).weave("swc").stderr))
    .toBe(`src/account.ts:1:14: Other files can write balance, so its @History needs the project index.
  1 | export class Account { /** @History */ balance = 0; }
    |              ^^^^^^^
  Run \`weftwork compile\` before the build, or make the field private.
`);
});

test("check does not ask that every one is used", () => {
  expect(succeed(project(HISTORY).weftwork("check"))).toBe(
    'The environment is "development", assumed, as NODE_ENV is not set.\nChecked 3 files, with advice at 2 places: 0 errors, 0 warnings.\n',
  );
});
