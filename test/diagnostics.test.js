// Diagnostics as data: their codes and ranges, `rules`, comments that silence them, and the formats of `check`.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { CODES, FATAL_CODES } from "../packages/engine/src/index.ts";
import { COMPILERS, project, root, succeed } from "./support/project.js";

const READY_MADE = { include: ["src/**"], aspects: ["weftwork/aspects"] };
const SLIP = "/** @Cachedd */\nexport function price() {}\n";
const ASPECTS = { "src/aspects.js": "export function see() {}" };

const adviceFor = (before, more) => ({ module: "./src/aspects.js", advice: [{ before, use: "see" }], ...more });
const checked = (scratch) => JSON.parse(scratch.weftwork("check", "--json").stdout);
const summary = ({ diagnostics }) => diagnostics.map((it) => `${it.severity} ${it.code} ${it.file}:${it.line}`);

test("the manual has an entry for each code, and for no other", () => {
  const manual = fs.readFileSync(path.join(root, "docs/diagnostics.md"), "utf8");
  const codesIn = (text) => [...text.matchAll(/^\| `([a-z-]+)`/gm)].map(([, code]) => code).sort();
  expect(codesIn(manual)).toEqual(CODES.toSorted());
  expect(codesIn(manual.split("## Fatal errors")[1])).toEqual(FATAL_CODES.toSorted());
});

describe("check prints", () => {
  const files = { "app/weftwork.config.json": READY_MADE, "app/src/a, b.js": `"é"; ${SLIP}` };
  const check = (scratch, ...args) =>
    succeed(scratch.weftwork("check", "--config", "app/weftwork.config.json", ...args));
  const location = { file: "src/a, b.js", line: 1, column: 10, endLine: 1, endColumn: 18 };
  const cause = "@Cachedd has no effect: there is no such annotation.";

  test("the code after each cause", () => {
    expect(check(project(files))).toContain(`${cause} [misspelt-annotation]\n`);
  });

  test("JSON with the parts of each", () => {
    expect(JSON.parse(check(project(files), "--json")).diagnostics).toMatchObject([
      { severity: "warning", code: "misspelt-annotation", ...location, cause, fix: { location, text: "@Cached" } },
    ]);
  });

  test("SARIF with paths from the project's root", () => {
    const { version, runs } = JSON.parse(check(project(files), "--format", "sarif"));
    const physicalLocation = {
      artifactLocation: { uri: "src/a%2C%20b.js" },
      region: { startLine: 1, startColumn: 10, endLine: 1, endColumn: 18 },
    };
    expect(version).toBe("2.1.0");
    expect(runs).toMatchObject([
      {
        tool: { driver: { rules: [{ id: "misspelt-annotation" }] } },
        results: [{ ruleId: "misspelt-annotation", ruleIndex: 0, level: "warning", locations: [{ physicalLocation }] }],
      },
    ]);
  });

  test("SARIF for a config that cannot be read", () => {
    const scratch = project({ "app/weftwork.config.json": '{\n  "inclde": []\n}' });
    const { status, stdout } = scratch.weftwork("check", "--config", "app/weftwork.config.json", "--format", "sarif");
    const [{ ruleId, locations }] = JSON.parse(stdout).runs[0].results;
    expect([status, ruleId]).toEqual([1, "invalid-config"]);
    expect(locations).toMatchObject([
      { physicalLocation: { artifactLocation: { uri: "weftwork.config.json" }, region: { startLine: 2 } } },
    ]);
  });

  test("GitHub's annotations with paths from the workspace", () => {
    const scratch = project(files, { env: { GITHUB_WORKSPACE: "." } });
    const properties = "file=app/src/a%2C b.js,line=1,endLine=1,col=10,endColumn=18,title=misspelt-annotation";
    expect(check(scratch, "--format", "github").split("%0A")[0]).toBe(`::warning ${properties}::${cause}`);
  });

  test("no format that it does not have", () => {
    const { status, stderr } = project(files).weftwork("check", "--format", "xml");
    expect([status, stderr.split("\n")[0]]).toEqual([2, '--format is sarif or github, not "xml".']);
  });
});

describe.each(COMPILERS)("under %s", (compiler) => {
  const weave = (rules, source, aspects = READY_MADE.aspects) =>
    project({ "weftwork.config.json": { ...READY_MADE, aspects, rules }, "src/a.js": source, ...ASPECTS }).weave(
      compiler,
    );

  test("a rule turns a warning off, or into an error", () => {
    expect(weave({}, SLIP)).toMatchObject({ status: 0, stderr: expect.stringContaining("@Cachedd") });
    expect(weave({ "misspelt-annotation": "off" }, SLIP)).toMatchObject({ status: 0, stderr: "" });
    expect(weave({ "misspelt-annotation": "error" }, SLIP).status).toBe(1);
  });

  test("a rule about the config can fail the build", () => {
    const aspects = [{ module: "./src/aspects.js", advice: [{ before: "execution(* price())", use: "saw" }] }];
    expect(weave({}, SLIP, aspects).status).toBe(0);
    expect(weave({ "missing-export": "error" }, SLIP, aspects).status).toBe(1);
  });

  test("a comment silences a warning", () => {
    const source = `// weftwork-ignore misspelt-annotation: another tool's tag\n${SLIP}`;
    expect(weave({}, source)).toMatchObject({ status: 0, stderr: "" });
  });

  test("nothing lowers an error about a guard", () => {
    const source = '// weftwork-ignore annotation-without-effect: no\n/** @Authorize("a") */\nexport default wrap(f);';
    expect(weave({ "annotation-without-effect": "off" }, source).status).toBe(1);
  });
});

describe("advice that matches nothing", () => {
  const check = (config) => checked(project({ "weftwork.config.json": config, ...ASPECTS }));

  test("has the level that a rule gives it, unless it is a guard", () => {
    const aspects = [adviceFor("execution(* gone())")];
    const [warning, off] = ["warning", "off"].map((level) => ({ "unmatched-advice": level }));
    expect(check({ aspects })).toMatchObject({ ok: false, unmatched: [{ name: "see" }] });
    expect(check({ aspects, rules: warning })).toMatchObject({ ok: true, diagnostics: [{ code: "unmatched-advice" }] });
    expect(check({ aspects, rules: off })).toMatchObject({ ok: true, diagnostics: [], unmatched: [] });
    expect(check({ aspects: [adviceFor("execution(* gone())", { required: true })], rules: off }).ok).toBe(false);
  });

  test.each([
    ["weftwork.config.json", ""],
    ["weftwork.config.ts", "export default "],
  ])("is silenced by a comment in %s", (name, start) => {
    const config = `${start}{ "aspects": [{ "module": "./src/aspects.js", "advice": [
      // weftwork-ignore unmatched-advice: it is for the next release
      { "before": "execution(* later())", "use": "see" },
      { "before": "execution(* gone())", "use": "see" },
    ] }] }`;
    const { unmatched } = checked(project({ [name]: config, ...ASPECTS }));
    expect(unmatched.map(({ place }) => place)).toEqual([`${name}:4`]);
  });
});

test.each([
  [{ rules: { "misspelt-anotation": "off" } }, 'There is no code "misspelt-anotation".'],
  [{ rules: { declared: "warn" } }, 'There is no level "warn".'],
  [{ rules: { "syntax-error": "off" } }, '"syntax-error" cannot be lowered, as nothing can be woven after it.'],
  [{ aspects: [{ module: "weftwork/aspects", only: ["Logg"] }] }, 'No ready-made annotation is named "Logg".'],
  [
    { aspects: [adviceFor("within(A)", { only: ["Log"] })] },
    '"only" chooses among the annotations of "weftwork/aspects".',
  ],
])("%j is refused", (config, cause) => {
  const { diagnostics } = checked(project({ "weftwork.config.json": config, ...ASPECTS }));
  expect(diagnostics).toMatchObject([{ code: "invalid-config", cause }]);
});

describe.each(["json", "js"])("in a %s config", (ending) => {
  test.each(COMPILERS)("only gives each environment its own ready-made annotations, under %s", (compiler) => {
    const aspects = [
      { module: "weftwork/aspects", only: ["Cached"], environments: ["production"] },
      { module: "weftwork/aspects", only: ["Retry"] },
    ];
    const scratch = project({
      [`weftwork.config.${ending}`]: `${ending === "js" ? "export default " : ""}${JSON.stringify({ aspects })}`,
      "main.js": `let calls = 0;
        /**
         * @Cached @Retry({ delay: 0 })
         * @When the buyer pays
         */
        async function next() { if (++calls === 1) throw new Error("once"); return calls; }
        console.log(await next(), await next());`,
    });
    expect(succeed(scratch.weftwork("run", "--compiler", compiler, "main.js"))).toBe("2 3\n");
  });
});

test("a fault in a script config is shown where it is written, and not at the same text elsewhere", () => {
  const scratch = project({
    ...ASPECTS,
    "shared.js": 'export const waiting = {\n  before: "execution(* drop(..))", use: "see",\n  await: true };',
    "weftwork.config.js": `import { waiting } from "./shared.js";
      export default { aspects: [{ module: "./src/aspects.js", advice: [
        { after: "execution(* add(..))", use: "see", await: true },
        { before: "execution(* add(..))", use: "see", await: true },
        waiting,
      ] }] };`,
  });
  expect(summary(checked(scratch))).toEqual([
    "error invalid-config weftwork.config.js:4",
    "error invalid-config shared.js:3",
  ]);
});

test.each(COMPILERS)("a class that the project declares as a global is a class, under %s", (compiler) => {
  const pointcut = "execution(* Value+.add(..)) || execution(* pay(..)) && args(Money) || execution(* Money.none(..))";
  const scratch = project({
    "weftwork.config.json": { aspects: [adviceFor(pointcut)] },
    "src/aspects.js": "export const see = (jp) => console.log(String(jp));",
    "src/globals.d.ts": "interface Money { cents: number }\ndeclare var Money: { new (): Money };",
    "src/money.ts": "export class Value {}\nglobalThis.Money = class extends Value {};",
    "src/main.ts": `import "./money.ts";
      class Euro extends Money { add() {} }
      function pay(money: Money) {}
      new Euro().add();
      pay(new Money());`,
  });
  expect(summary(checked(scratch))).toEqual([]);
  const printed = succeed(scratch.weftwork("run", "--compiler", compiler, "src/main.ts"));
  expect(printed).toBe("execution(Euro.add)\nexecution(pay)\n");
});
