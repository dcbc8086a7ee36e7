// The commands that show what is woven. With them, scenario 18: learning why an advice never fires.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMPILERS, configWith, project, root, run, succeed } from "./support/project.js";

const SOURCES = {
  "src/aspects.js":
    "export function log(jp) { console.log(`${jp}`); }\nexport const open = log, close = log, wrap = (jp) => jp.proceed();",
  "src/services/bank.ts": `export class Bank {
  /** @Audit({ level: "low" }) */
  deposit(amount: number) {
    this.check(amount);
    [amount].forEach(() => {});
  }
  private check(amount: number): boolean {
    return amount > 0;
  }
  get total() { return 0; }
  /** @NoWeave */
  secret() {}
}
[1].forEach(() => {});`,
  "src/main.ts": 'import { Bank } from "./services/bank.js";\nnew Bank().deposit(1);',
  "scripts/seed.js": "function seed() {}",
};
const withAdvice = (advice, more) => project({ ...SOURCES, ...configWith(advice, { include: ["src/**"], ...more }) });

describe("check", () => {
  test.each([
    ["execution(* Bank.dpeosit(..))", "Bank.deposit", "its name is deposit"],
    ["execution(* bank.deposit(..))", "Bank.deposit", "its declaring type is Bank, in src/services/bank.ts"],
    ["execution(public * check(..))", "Bank.check", "it is not `public`"],
    ["execution(void deposit(..))", "Bank.deposit", "it cannot be decided, as its return type is not written"],
    ["execution(* deposit())", "Bank.deposit", "its parameters are (amount: number)"],
    ["execution(* deposit(..)) && args(string)", "Bank.deposit", "its parameters are (amount: number)"],
    ["execution(* total(..))", "Bank.total", "an accessor matches only where `get` or `set` is written"],
    ["@annotation(Adit)", "Bank.deposit", "it has @Audit"],
    ["execution(@Audit(level = 'high') * *(..))", "Bank.deposit", "it has @Audit with other values"],
    ["execution(* deposit(..)) && within('src/service/**')", "Bank.deposit", "it is in Bank, in src/services/bank.ts"],
    ["execution(* deposit(..)) && !within(Bank)", "Bank.deposit", "it matches what is ruled out"],
    ["call(* secret(..))", "Bank.secret", "its kind is execution, not call"],
    ["execution(* secret(..))", "Bank.secret", "it is under @NoWeave"],
    ["execution(* seed(..))", "seed", '"include" does not have this file'],
    ["execution(* log(..))", "log", "an aspect's module is never woven"],
  ])("%s comes nearest to %s, as %s", (before, name, cause) => {
    const { status, stdout } = withAdvice([{ before, use: "log" }]).weftwork("check", "--json");
    const { ok, unmatched } = JSON.parse(stdout);
    expect([status, ok, unmatched.length]).toEqual([1, false, 1]);
    expect(unmatched[0].nearest[0]).toMatchObject({ joinPoint: `execution(${name})`, cause });
  });

  test.each(COMPILERS)("the advice that it reports is silent under %s, and fires once it is mended", (compiler) => {
    const scratch = withAdvice([{ before: "services() && execution(public * check(..))", use: "log" }], {
      pointcuts: { services: "within('src/services/**')" },
    });
    const runs = () => succeed(scratch.weftwork("run", "--compiler", compiler, "src/main.ts"));
    expect(runs()).toBe("");
    expect(scratch.weftwork("check")).toEqual({
      status: 1,
      stderr: "",
      stdout: `error: weftwork.config.json:7: "log" matches nothing: before services() && execution(public * check(..)) [unmatched-advice]
  Nearest misses:
    src/services/bank.ts:7:11  execution(Bank.check)
      fails execution(public * check(..)): it is not \`public\`
    src/services/bank.ts:4:10  call(Bank.check)
      fails execution(public * check(..)): its kind is call, not execution

The environment is "development", assumed, as NODE_ENV is not set.
Checked 2 files, with advice at 0 places: 1 error, 0 warnings.
`,
    });
    scratch.write({ "weftwork.config.json": scratch.read("weftwork.config.json").replace("public ", "") });
    expect(succeed(scratch.weftwork("check"))).toBe(
      `The environment is "development", assumed, as NODE_ENV is not set.\nChecked 2 files, with advice at 1 place: 0 errors, 0 warnings.\n`,
    );
    expect(runs()).toBe("execution(Bank.check)\n");
  });

  test.each([
    [
      { include: ["src"] },
      '"src" in "include" names a folder, and not the files in it; add "src/**" to "include" in the config',
    ],
    [{ exclude: ["**/bank.ts"] }, "the config excludes this file"],
  ])("names what leaves a file out of %j", (globs, cause) => {
    const { stdout } = withAdvice([{ before: "execution(* deposit(..))", use: "log" }], globs).weftwork("check");
    expect(stdout).toContain(`matches, but ${cause}\n`);
  });

  test("gives each fault of the config with its place", () => {
    const scratch = withAdvice([{ before: "executoin(* *(..))", use: "log" }], { inclde: [] });
    const { status, stdout } = scratch.weftwork("check", "--json");
    const places = JSON.parse(stdout).diagnostics.map(({ file, line, column }) => [file, line, column]);
    expect([status, places]).toEqual([
      1,
      [
        ["weftwork.config.json", 7, 22],
        ["weftwork.config.json", 16, 4],
      ],
    ]);
  });

  test.each([
    ["error", [], 1],
    ["warning", [], 0],
    ["warning", ["--strict"], 1],
  ])("a declared %s, with %j, exits with %i", (severity, options, code) => {
    const scratch = withAdvice([], {
      declare: [{ [severity]: "call(* forEach(..)) && within(Bank)", message: "Use a loop." }],
    });
    const { status, stdout } = scratch.weftwork("check", ...options);
    expect([status, stdout.split("\n")[0]]).toEqual([
      code,
      `${severity}: src/services/bank.ts:5:14: Use a loop. [declared]`,
    ]);
  });

  test("reports a missing export and a syntax error, and goes on", () => {
    const scratch = withAdvice([{ before: "execution(* *(..))", use: "lgo" }]);
    scratch.write({ "src/broken.js": "function (" });
    const { diagnostics, advice } = JSON.parse(scratch.weftwork("check", "--json").stdout);
    expect(diagnostics.map(({ severity, file }) => `${severity} ${file}`)).toEqual([
      "error weftwork.config.json",
      "error src/broken.js",
    ]);
    expect(advice[0].matches).toBe(2);
  });

  test("lets optional advice match nothing, and leaves a folder with its own config alone", () => {
    const advice = [{ before: "execution(* nothing(..))", use: "log" }];
    const scratch = withAdvice([], { aspects: [{ module: "./src/aspects.js", optional: true, advice }] });
    scratch.write({ "src/services/weftwork.config.json": {} });
    expect(succeed(scratch.weftwork("check"))).toBe(
      `The environment is "development", assumed, as NODE_ENV is not set.\nChecked 1 file, with advice at 0 places: 0 errors, 0 warnings.\n`,
    );
  });
});

describe("match", () => {
  test("lists join points of every kind, with what is left for run time", () => {
    const scratch = withAdvice([], { pointcuts: { bank: "within(Bank)" } });
    expect(
      succeed(scratch.weftwork("match", "bank() && (call(* *(..)) && args(number) || staticinitialization(*))")),
    ).toBe(
      `src/services/bank.ts:1:14  staticinitialization(Bank)
src/services/bank.ts:4:10  call(Bank.check)  if args[0] is number
src/services/bank.ts:5:14  call(forEach)  if args[0] is number

3 join points in 1 file. Certain: 1. Tested at run time: 2. Not known: 0.
`,
    );
  });

  test("needs no config, and follows other files", () => {
    const scratch = project({
      "a.ts": "export class A {}",
      "b.ts": 'import { A as Z } from "./c"; class B extends Z { m() {} }',
      "c.ts": 'export * from "./a";',
    });
    expect(JSON.parse(succeed(scratch.weftwork("match", "--json", "execution(* A+.m())"))).matches).toEqual([
      { file: "b.ts", line: 1, column: 51, joinPoint: "execution(B.m)", residue: null },
    ]);
  });

  test("fails where there is no match, and on a broken pointcut", () => {
    const scratch = withAdvice([]);
    expect(scratch.weftwork("match", "execution(* zzzzzz(..))")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("Nothing comes near"),
    });
    expect(scratch.weftwork("match", "within(A) && nope()")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^pointcut:1:14: /),
    });
  });
});

describe("explain", () => {
  const ADVICE = [
    { after: "execution(* Bank.*(..))", use: "close" },
    { before: "execution(* deposit(..)) && args(number)", use: "open" },
    { around: "@annotation(Audit)", use: "wrap" },
    { afterReturning: "execution(* deposit(..))", use: "log" },
    { before: "hidden() && execution(* *(..))", use: "log" },
  ];
  const setUp = () => withAdvice(ADVICE, { pointcuts: { hidden: "execution(private * *(..))" } });

  test("shows the advice in order, and the clause that other advice fails", () => {
    expect(succeed(setUp().weftwork("explain", "src/services/bank.ts:4")))
      .toBe(`src/services/bank.ts:3:3  execution(Bank.deposit)
  Runs, in order:
    1. around wrap (weftwork.config.json:15)
    2. before open (weftwork.config.json:11), if args.length is 1 and args[0] is number
    3. the join point itself
    4. afterReturning log (weftwork.config.json:19)
    5. after close (weftwork.config.json:7)
  Does not run:
    before log (weftwork.config.json:23)
      fails execution(private * *(..)) of hidden(): it is not \`private\`

No advice is for the kind of: call(Bank.check)
`);
  });

  test.each(COMPILERS)("that is the order in which %s runs it", (compiler) => {
    const scratch = setUp();
    const body = (name) =>
      `export function ${name}(jp) { if (jp.signature.name === "deposit") console.log("${name}"); ${name === "wrap" ? "return jp.proceed();" : ""} }`;
    scratch.write({ "src/aspects.js": ["open", "close", "wrap", "log"].map(body).join("\n") });
    const [{ runs }] = JSON.parse(succeed(scratch.weftwork("explain", "--json", "src/services/bank.ts:3"))).joinPoints;
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, "src/main.ts"))).toBe(
      runs.map(({ name }) => `${name}\n`).join(""),
    );
  });

  test.each([
    ["scripts/seed.js:1", 0, 'No advice runs here, as "include" does not have this file.'],
    ["src/aspects.js:1", 0, "No advice runs here, as an aspect's module is never woven."],
    ["src/main.ts:1", 0, "There is no join point on this line"],
    ["src/main.ts:9", 1, "The file has 2 lines."],
    ["src/none.ts:1", 1, "There is no such file."],
    ["src/main.ts", 2, "Write FILE:LINE"],
  ])("%s", (place, code, message) => {
    const { status, stdout, stderr } = setUp().weftwork("explain", place);
    expect([status, stdout + stderr]).toEqual([code, expect.stringContaining(message)]);
  });
});

describe("diff", () => {
  const setUp = () =>
    project({
      ...configWith([{ before: "execution(* b(..))", use: "log" }]),
      ...SOURCES,
      "x.ts": "const a = 1;\n\nexport function b(): number {\n  return a;\n}\n",
    });

  test("puts each line of the source beside what it became", () => {
    const lines = succeed(setUp().weftwork("diff", "x.ts")).split("\n");
    expect(lines.slice(3, 9)).toEqual([
      "1 const a = 1;                    const a = 1;",
      "3 export function b(): number {   export function b(): number {",
      expect.stringMatching(/^ {32}> {3}const _jp = new _JoinPoint\(/),
      "                                >   _run_log(_jp);",
      "4   return a;                       return a;",
      "5 }                               }",
    ]);
  });

  test.each(COMPILERS)("shows what %s emits", (compiler) => {
    expect(succeed(setUp().weftwork("diff", "x.ts", "--compiler", compiler))).toMatch(
      /3 export function b\(\): number \{ \| export function b\(\) \{\n.*_JoinPoint/,
    );
  });

  test("says why a file is unchanged", () => {
    expect(succeed(setUp().weftwork("diff", "src/main.ts"))).toContain(
      "Weaving leaves this file as it is: no advice matches",
    );
  });
});

test("report replaces only an earlier report", () => {
  const scratch = withAdvice([{ before: "execution(* *(..))", use: "log" }]);
  for (let n = 0; n < 2; n++)
    expect(succeed(scratch.weftwork("report"))).toBe("Wrote weftwork-report.html: 1 of 2 files has advice.\n");
  expect(scratch.read("weftwork-report.html")).not.toContain(scratch.folder);
  expect(scratch.weftwork("report", "--out", "src/main.ts").status).toBe(1);
  expect(scratch.read("src/main.ts")).toBe(SOURCES["src/main.ts"]);
});

describe("the terminal", () => {
  // `script` gives the command a terminal.
  const onTerminal = (scratch, env) =>
    run("script", ["-qec", `"${process.execPath}" "${path.join(root, "dist/cli.js")}" check`, "/dev/null"], {
      cwd: scratch.folder,
      env: { TERM: "xterm-256color", NO_COLOR: undefined, CI: undefined, FORCE_COLOR: undefined, ...env },
    }).stdout;

  test.runIf(process.platform === "linux")("has colour, unless NO_COLOR is set; a pipe has none", () => {
    const scratch = withAdvice([]);
    const piped = run(process.execPath, [path.join(root, "dist/cli.js"), "check"], {
      cwd: scratch.folder,
      env: { NO_COLOR: undefined },
    }).stdout;
    expect(
      [onTerminal(scratch), onTerminal(scratch, { NO_COLOR: "1" }), piped].map((text) => text.includes("\x1b[32m")),
    ).toEqual([true, false, false]);
  });

  test("gets progress once a run is long", () => {
    const scratch = withAdvice([]);
    // Each look at this clock takes six seconds.
    scratch.write({ "slow.js": "let now = 0; performance.now = () => (now += 6000);" });
    expect(scratch.weftwork("check").stderr).toBe("");
    expect(scratch.node("--import", "./slow.js", path.join(root, "dist/cli.js"), "check").stderr).toBe(
      "Checking: 1 of 2 files\n",
    );
  });
});

test("each command has help, and the manual has each option", () => {
  const scratch = project();
  const names = [...succeed(scratch.weftwork("--help")).matchAll(/^ {2}weftwork (\w+)/gm)].map(([, name]) => name);
  const manual = fs.readFileSync(path.join(root, "docs/command.md"), "utf8");
  expect(names).toHaveLength(11);
  for (const name of names) {
    const help = succeed(scratch.weftwork(name, "--help"));
    expect(help).toContain(`Usage: weftwork ${name}`);
    for (const word of [`weftwork ${name}`, ...(help.match(/(?<=^ {2})--[\w-]+/gm) ?? [])])
      expect(manual).toContain(word);
  }
});
