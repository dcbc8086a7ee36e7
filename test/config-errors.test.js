// A config with a mistake fails the build in the same words under both compilers.
import { describe, expect, test } from "vitest";
import { COMPILERS, messagesOf, project } from "./support/project.js";

const withAdvice = (advice, more = "") => `{${more}
  "aspects": [{ "module": "./aspects.js", "advice": [
    ${advice}
  ] }]
}`;
const withPointcut = (pointcut, more) => withAdvice(`{ "before": ${JSON.stringify(pointcut)}, "use": "log" }`, more);

const CASES = {
  "a mistyped designator": withPointcut("execution(* *(..)) && @annotion(Log)"),
  "a mistyped kind": withPointcut("executoin(* *(..))"),
  "a mistake after escapes": withPointcut('within("é/**") && witin(Bank)'),
  "a mistyped modifier": withPointcut("execution(pubic * *(..))"),
  "no parameter list": withPointcut("execution(* Bank.deposit)"),
  "an open parenthesis": withPointcut("execution(* *(..)"),
  "an unquoted path": withPointcut("within(src/api/**)"),
  "a bare annotation": withPointcut("@Log"),
  "a mistyped named pointcut": withPointcut("servces()", ' "pointcuts": { "services": "within(*Service)" },'),
  "a cycle of named pointcuts": withPointcut("a()", '\n  "pointcuts": { "a": "b()", "b": "a()" },'),
  "two kinds at once": withPointcut("execution(* *(..)) && set(* *)"),
  "a name that bind forgot": withPointcut("args(id, ..)"),
  "a name bound on one side only": withAdvice(
    '{ "before": "args(id) || within(Bank)", "use": "log", "bind": { "id": "string" } }',
  ),
  "around advice on a handler": withAdvice('{ "around": "handler(*)", "use": "log" }'),
  "a filter on the wrong advice": withAdvice('{ "before": "within(Bank)", "use": "log", "returning": "string" }'),
  "a missing key": withAdvice('{ "before": "within(Bank)" }'),
  "several unknown keys": withAdvice('{ "befor": "within(Bank)", "use": "log" }', '\n  "inclde": ["src/**"],'),
  "a value of the wrong type": '{ "include": "src/**" }',
  "Windows separators in a glob": JSON.stringify({ include: ["src\\**"], pointcuts: { a: "within('src\\api/*')" } }),
  "a key given twice": '{ "exclude": [],\n  "exclude": [] }',
  "a missing comma": '{ "include": []\n  "exclude": [] }',
  "a run-time test in a declaration": '{ "declare": [{ "error": "args(string)", "message": "No." }] }',
  "a pointcut that nests too deep": withPointcut(`${"(".repeat(5000)}within(Bank)${")".repeat(5000)}`),
  "lists that nest too deep": `{ "exclude": ${"[".repeat(600)}${"]".repeat(600)} }`,
  "named pointcuts that nest too deep": JSON.stringify({
    pointcuts: Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`p${n}`, `p${n + 1}()`])),
  }),
  "an empty file": "",
};

function failure(files, settings) {
  const [babel, swc] = COMPILERS.map((compiler) => {
    const build = project({ "src/main.js": "function add() {}", ...files }).weave(compiler, settings);
    expect(build.status).toBe(1);
    return messagesOf(build.stderr);
  });
  expect(swc).toBe(babel);
  return `\n${babel}`;
}

describe("the config", () => {
  test.each(Object.entries(CASES))("with %s", (_, config) => {
    expect(failure({ "weftwork.config.json": config })).toMatchSnapshot();
  });

  test("in the plugin's options", () => {
    expect(
      failure({}, { options: { aspects: [{ module: "./a.js", advice: [{ before: "@annotion(Log)", use: "a" }] }] } }),
    ).toMatchSnapshot();
  });

  test("that is not there", () => {
    expect(failure({}) + failure({}, { options: { config: "other.json" } })).toMatchSnapshot();
  });
});

describe("a source file", () => {
  const config = {
    annotations: { Log: { targets: ["method"] } },
    aspects: [{ module: "./aspects.js", advice: [{ around: "statement(@Timed)", use: "time" }] }],
  };
  test.each([
    ["an annotation on the wrong target", "// é\n/** @Log */\nclass Bank {}"],
    ["a comment argument that is no literal", "class Bank {\r\n  /** @Log({ level: LEVEL }) */\r\n  open() {}\r\n}"],
    ["around advice on a statement that jumps", "for (;;) {\n  /** @Timed */\n  if (true) break;\n}"],
  ])("with %s", (_, source) => {
    expect(failure({ "weftwork.config.json": config, "src/main.js": source })).toMatchSnapshot();
  });
});
