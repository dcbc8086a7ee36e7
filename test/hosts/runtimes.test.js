// Bun, Deno, React Native and workerd.
import { describe, expect, test } from "vitest";
import { succeed } from "../support/project.js";
import { BANK, BANK_PRINTS, example, traced } from "./support.js";

const bank = (files) => example(undefined, { ...BANK, ...files }, "more");
const DENO =
  "--cached-only --no-lock --node-modules-dir=manual --allow-read --allow-env --allow-sys --allow-ffi --preload ./preload.js";
const PRELOADED = {
  "preload.js": 'import "weftwork/register";',
  "deno.json": { unstable: ["sloppy-imports"], compilerOptions: { jsxFactory: "h" } },
  "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
};

describe.each([
  ["Bun", "bun --no-install --preload weftwork/register"],
  ["Deno", `deno run ${DENO}`],
])("%s", (_, start) => {
  test("weaves imports, dynamic ones, JSX and CommonJS, and leaves other kinds of file alone", () => {
    const it = bank({
      ...PRELOADED,
      "src/all.ts": `import { createRequire } from "node:module";
        import data from "./data.json" with { type: "json" };
        import plain from "./plain.cjs";
        import { deposit } from "./view.tsx";
        await import("./main.ts");
        const require = createRequire(import.meta.url);
        console.log(data.n, require("./data.json").n, plain.n, deposit(), require("./old.cjs").deposit(), typeof require("@swc/core").parseSync);`,
      "src/data.json": { n: 1 },
      "src/plain.cjs": "exports.n = 2;",
      "src/old.cjs": "exports.deposit = function () { return 3; };",
      "src/view.tsx": "const h = (tag: string) => tag;\nexport const deposit = () => <b />;",
    });
    expect(it.sh(`${start} src/all.ts`)).toEqual({
      status: 0,
      stdout: `${BANK_PRINTS}${"before execution(deposit)\n".repeat(2)}1 1 2 b 3 function\n`,
      stderr: "",
    });
  });

  test("a stack trace has the line of the source", () => {
    const it = bank({
      ...PRELOADED,
      "src/fail.ts": 'import { Account } from "./bank.ts";\nnew Account().deposit(-1);',
    });
    expect(it.sh(`${start} src/fail.ts`).stderr).toContain("src/bank.ts:5:");
  });

  test("a script config works, idle advice is reported, and a lost guard stops the program", () => {
    const it = bank({
      ...PRELOADED,
      "weftwork.config.ts": `export default ${JSON.stringify(traced("execution(* nowhere(..))"))} as object;`,
    });
    it.sh("rm weftwork.config.json");
    expect(it.sh(`${start} src/main.ts`)).toEqual({
      status: 0,
      stdout: "5\nAuthorizationError\n",
      stderr: expect.stringContaining('"trace" matches nothing'),
    });
    it.edit("src/bank.ts", "  balance = 0;", "  /** @Authorize */\n  balance = 0;");
    expect(it.sh(`${start} src/main.ts`)).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^src\/bank\.ts:2:/),
    });
  });
});

test.each([
  [
    "the web's",
    "",
    "worker.onmessage = () => worker.terminate();",
    "onmessage = ({ data }) => postMessage(console.log(data));",
  ],
  // Bun loses the last output of such a worker if it is terminated, so it ends by itself.
  [
    "Node's",
    'import { Worker } from "node:worker_threads";',
    "",
    'import { parentPort } from "node:worker_threads";\nparentPort.once("message", (it) => console.log(it));',
  ],
])("in Bun, a worker of %s kind is woven, and gets its first message", (_, head, listen, answer) => {
  const it = bank({
    "src/start.ts": `${head}
        const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
        ${listen}
        worker.postMessage("first");`,
    "src/worker.ts": `import "./main.ts";\n${answer}`,
  });
  expect(it.sh(`timeout 60 bun --no-install --preload weftwork/register src/start.ts`)).toEqual({
    status: 0,
    stdout: `${BANK_PRINTS}first\n`,
    stderr: "",
  });
});

test("in Deno, a worker is reported, and the remedy weaves it", () => {
  const it = bank({
    ...PRELOADED,
    "src/start.ts":
      'const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });\nworker.onmessage = () => worker.terminate();',
    "src/worker.ts": 'import "./main.ts";\npostMessage("done");',
  });
  const start = () => it.sh(`timeout 60 deno run ${DENO} src/start.ts`);
  const [, lines] = /src\/start.ts:1: Deno preloads nothing.*\n.*has only: (.*)/.exec(start().stderr);
  it.write({ "src/woven.ts": lines });
  it.edit("src/start.ts", "./worker.ts", "./woven.ts");
  expect(start()).toEqual({ status: 0, stdout: BANK_PRINTS, stderr: "" });
});

test("the lines of init weave `bun run`, `bun test` and Bun.build", () => {
  const it = bank({
    "bun.lock": "",
    "build.js":
      'await Bun.build({ entrypoints: ["src/main.ts"], outdir: "dist", target: "bun", sourcemap: "linked",\n});',
    "bank.test.ts": `import { expect, test } from "bun:test";
      import { Account } from "./src/bank";
      test("it is guarded", () => expect(() => new Account().close()).toThrow());`,
  });
  const printed = succeed(it.sh("weftwork init"));
  const [, head, line] = /add this to build.js.*\n(.*)\n(.*)/.exec(printed);
  it.write({ "build.js": `${head}\n${it.read("build.js").replace("\n", line)}` });
  expect(it.sh("bun --no-install build.js && bun --no-install dist/main.js")).toEqual({
    status: 0,
    stdout: BANK_PRINTS,
    stderr: "",
  });
  succeed(it.sh("weftwork verify dist"));
  expect(it.sh("bun --no-install test").status).toBe(1);

  it.write({ "bunfig.toml": /a new bunfig.toml\n((?:.+\n){3})/.exec(printed)[1] });
  expect(succeed(it.sh("bun --no-install run src/main.ts"))).toBe(BANK_PRINTS);
  expect(it.sh("bun --no-install test")).toMatchObject({ status: 0, stderr: expect.not.stringContaining("warning") });
  expect(it.sh("bun --no-install build.js")).toMatchObject({ status: 0, stderr: "" });

  it.sh("rm bunfig.toml");
  it.write({
    "weftwork.config.json": { aspects: [{ ...traced("execution(* nowhere(..))").aspects[1], required: true }] },
  });
  expect(it.sh("bun --no-install build.js")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"trace" matches nothing'),
  });
});

test("Metro bundles woven Flow and TypeScript, Hermes runs it, and its cache hides no edit", () => {
  const it = bank({
    "package.json": { private: true },
    "weftwork.config.json": traced("execution(* deposit(..))"),
    "babel.config.js":
      'module.exports = { presets: ["module:@react-native/babel-preset"], plugins: ["weftwork/babel"] };',
    "metro.config.js": `const { withWeftwork } = require("weftwork/metro");
      module.exports = withWeftwork({
        watchFolders: [__dirname + "/../node_modules"],
        maxWorkers: 1,
        resolver: { useWatchman: false },
        transformer: { babelTransformerPath: require.resolve("@react-native/metro-babel-transformer") },
      });`,
    "src/main.ts": `import "./console";\nimport "./flow";\n${BANK["src/main.ts"].replace("./bank.js", "./bank")}`,
    "src/console.js": "globalThis.console ??= { log: print };",
    "src/flow.js": `// @flow
      import type { Thing } from "./things";
      opaque type Cents = number;
      type Options = {| +note?: ?string |};
      class Wallet<+T> {
        static +kind: string = "plain";
        /** The text has é in it. */
        deposit(amount: Cents, options?: Options): ?number { return (amount: any); }
      }
      new Wallet().deposit(1);`,
  });
  const build = "TMPDIR=$PWD metro build src/main.ts --platform android --minify false --out bundle.js >&2";
  const hermes = (name, file) => `../node_modules/${name}/linux64-bin/${file}`;
  const run = () => succeed(it.sh(`${build} && ${hermes("hermes-engine-cli", "hermes")} -w bundle.js`));
  expect(run()).toBe(`before execution(Wallet.deposit)\n${BANK_PRINTS}`);
  succeed(it.sh(`${hermes("hermes-compiler/hermesc", "hermesc")} -w -emit-binary -out bundle.hbc bundle.js`));
  expect(succeed(it.sh("weftwork check --strict"))).toContain("with advice at 3 places");
  it.edit("weftwork.config.json", "* deposit", "* Account.deposit");
  expect(run()).toBe(BANK_PRINTS);
});

describe("workerd", () => {
  const FILES = {
    "weftwork.config.json": traced("execution(* inner(..)) && cflow(execution(* outer(..)))"),
    "src/trace.ts": "export const trace = () => void (globalThis.inFlow = true);",
    "src/main.ts": `import { currentContext, withContext } from "weftwork/aspects";
      const inner = () => console.log("saw", globalThis.inFlow, currentContext()?.user);
      async function outer() {
        await scheduler.wait(1);
        inner();
      }
      withContext({}, () => {});
      export default { test: () => withContext({ user: "ada" }, outer) };`,
  };

  function run(flags, conditions) {
    const it = bank({
      ...FILES,
      "build.js": `import { build } from "esbuild";
        import weftwork from "weftwork/esbuild";
        await build({ entryPoints: ["src/main.ts"], bundle: true, format: "esm", outdir: "dist", conditions: ${JSON.stringify(conditions)}, plugins: [weftwork()] });`,
      "worker.capnp": `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [(name = "main", worker = (
          modules = [(name = "main", esModule = embed "dist/main.js")],
          compatibilityDate = "2025-06-01",
          compatibilityFlags = ${JSON.stringify(flags)},
        ))]);`,
    });
    return succeed(it.sh("node build.js && workerd test worker.capnp 2>&1"));
  }

  test.each([
    [["nodejs_als"], ["workerd"]],
    [["nodejs_compat"], ["workerd"]],
    [["nodejs_compat"], []],
  ])("with the flags %j and the conditions %j, cflow and withContext follow await", (flags, conditions) => {
    const printed = run(flags, conditions);
    expect(printed).toContain("saw true ada");
    expect(printed).not.toContain("weftwork:");
  });

  test.each([
    [[], ["workerd"]],
    [["nodejs_als"], []],
  ])("with the flags %j and the conditions %j, they say that they cannot", (flags, conditions) => {
    expect(run(flags, conditions)).toMatch(
      /weftwork: cflow and withContext end at the first await[^]*saw undefined undefined/,
    );
  });
});
