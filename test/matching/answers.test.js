// Yes, no and not known, as the commands and hosts give them.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { weaveSource } from "weftwork/transform";
import { compile } from "../support/compilers.js";
import { COMPILERS, configWith, project, succeed } from "../support/project.js";

const ASPECTS = { "src/aspects.js": "export const show = (jp) => console.log(`${jp}`);" };
const before = (pointcut, more) => configWith([{ before: pointcut, use: "show" }], { include: ["src/**"], ...more });
const SHOP = {
  "src/shop.ts": `export class Wallet { pay() {} }
export class Card { pay() {} }
export const open = () => new Wallet();`,
  "src/main.ts": `import { Wallet, open } from "./shop.js";
new Wallet().pay();
open().pay();`,
};

test("match and check keep certain places apart from those that are tested or not known", () => {
  const it = project({ ...ASPECTS, ...SHOP, ...before("call(* Wallet.pay(..))") });
  expect(succeed(it.weftwork("match", "call(* Wallet.pay(..))"))).toContain(
    "2 join points in 1 file. Certain: 1. Tested at run time: 1. Not known: 0.",
  );
  expect(JSON.parse(it.weftwork("match", "--json", "execution(Wallet open(..))").stdout).undecided).toEqual([
    { file: "src/shop.ts", line: 3, column: 14, joinPoint: "execution(open)", cause: "its return type is not written" },
  ]);
  expect(JSON.parse(succeed(it.weftwork("check", "--json"))).advice).toMatchObject([
    { matches: 2, atRunTime: 1, undecided: 0 },
  ]);
});

test.each([
  ["call(* Walet.pay(..)) || call(* open(..))", "No type is named Walet in this project."],
  ["execution(* Store.save(..)) || call(* open(..))", "Write Store+ for the classes that implement it."],
  ["execution(* Wallet.constructor(..)) || call(* open(..))", "Write `new`, as in execution(Bank.new(..))."],
])("check reports the slip in %s", (pointcut, message) => {
  const store = { "src/store.ts": "export interface Store { save(): void }" };
  const { status, stdout, stderr } = project({ ...ASPECTS, ...SHOP, ...store, ...before(pointcut) }).weftwork(
    "check",
    "--strict",
  );
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining(message)]);
});

test.each(COMPILERS)("%s: an import that only a referenced tsconfig resolves is followed", (compiler) => {
  const it = project({
    ...ASPECTS,
    ...before("execution(* Repository+.*(..))"),
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } }, include: ["src"] },
    "src/base.ts": "export class Repository {}\nexport class Table extends Repository {}",
    "src/main.ts": `import { Table } from "@/base.js";
class Users extends Table { find() {} }
class Notes { find() {} }
new Users().find();
new Notes().find();`,
  });
  expect(it.weftwork("run", "--compiler", compiler, "src/main.ts")).toEqual({
    status: 0,
    stdout: "execution(Users.find)\n",
    stderr: "",
  });
});

test("Flow's types match under Babel", () => {
  const source = "// @flow\nfunction total(order: Order): number {}\nfunction label(order: Order): string {}";
  const config = { aspects: [{ module: "aspects", advice: [{ before: "execution(number *(Order))", use: "show" }] }] };
  const { code } = compile.babel(source, "flow.js", config, { parserOpts: { plugins: ["flow"] } });
  expect([...code.matchAll(/"name":"(total|label)"/g)].map(([, name]) => name)).toEqual(["total"]);
});

describe('"types": "checker"', () => {
  const checked = (pointcut, link) =>
    project({ ...ASPECTS, ...SHOP, ...before(pointcut, { types: "checker" }) }, { link });

  test("it says what to install, and only once a pointcut needs types", () => {
    expect(succeed(checked("execution(* pay(..))").weftwork("run", "src/main.ts"))).toBe(
      "execution(Wallet.pay)\n".repeat(2),
    );
    const { status, stderr } = checked("call(* Wallet.pay(..))").weftwork("run", "src/main.ts");
    expect([status, stderr]).toEqual([1, expect.stringContaining("npm install -D typescript")]);
  });

  test("a process that stays alive follows the edit of a file that only the types lead to", async () => {
    const it = checked("call(* Wallet.pay(..))", ["typescript"]);
    const source = 'import { open } from "./all.js";\nopen().pay();';
    it.write({ "src/all.ts": 'export * from "./shop.js";', "src/main.ts": source });
    const weave = () => weaveSource(source, { filename: "src/main.ts", cwd: it.folder });
    expect(weave().dependencies).toContain(path.join(it.folder, "src/shop.ts"));
    it.write({ "src/shop.ts": SHOP["src/shop.ts"].replace("new Wallet", "new Card") });
    expect(weave()).toBeUndefined();
  });

  test("the cache of run hides no such edit", () => {
    const it = checked("call(* Wallet.pay(..))", ["typescript"]);
    expect(succeed(it.weftwork("run", "src/main.ts"))).toBe("call(Wallet.pay)\n".repeat(2));
    it.write({ "src/shop.ts": SHOP["src/shop.ts"].replace("new Wallet", "new Card") });
    expect(succeed(it.weftwork("run", "src/main.ts"))).toBe("call(Wallet.pay)\n");
  });
});

test("a declaration says why it cannot decide: a glob and an untyped receiver, or a computed key", () => {
  const declare = ["call(* 'src/shop.ts'.pay(..))", "set(* Wallet.balance)"].map((error) => ({
    error,
    message: "No.",
  }));
  const main = 'import { Wallet, open } from "./shop.js";\nopen().pay();\nconst KEY = "other";\nnew Wallet()[KEY] = 1;';
  const causes = (types) => {
    const files = { ...SHOP, "src/main.ts": main, "weftwork.config.json": { include: ["src/**"], types, declare } };
    const { diagnostics } = JSON.parse(project(files, { link: ["typescript"] }).weftwork("check", "--json").stdout);
    return diagnostics.map(({ line, message }) => `${line}: ${/, as (.*)|No\./.exec(message)[0]}`).sort();
  };
  expect(causes("written")).toEqual(["2: , as the type of its receiver is not known.", "4: , as its key is computed."]);
  expect(causes("checker")).toEqual(["2: No."]);
});

test("the checker knows a linked workspace package by its name", () => {
  const it = project(
    {
      "lib/package.json": { name: "lib", type: "module", types: "index.ts" },
      "lib/index.ts": SHOP["src/shop.ts"],
      "src/main.ts": 'import { open } from "lib";\nopen().pay();',
      "weftwork.config.json": { include: ["src/**"], types: "checker" },
    },
    { link: ["typescript"] },
  );
  it.link("node_modules/lib", "../lib");
  expect(succeed(it.weftwork("match", "call(* 'lib'.pay(..))"))).toContain("src/main.ts:2:8  call(Wallet.pay)");
});
