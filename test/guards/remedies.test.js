// Each message about an annotation, and its remedy. Once that is followed, the guard holds and the build is quiet.
import { describe, expect, test } from "vitest";
import { attempts } from "../support/attempts.js";
import { COMPILERS, project } from "../support/project.js";

const INHERIT = ['"annotations":{', '"annotations":{"Authorize":{"inherited":true},'];
const include = (glob) => ['"src/**"', `"src/**","${glob}"`];
const CONFIG = JSON.stringify({
  include: ["src/**"],
  exclude: ["src/old/**"],
  annotations: { Owner: { required: true }, Unread: { required: true } },
  aspects: [
    { module: "weftwork/aspects" },
    { module: "./src/owner.js", advice: [{ before: "execution(* f*(..)) && @annotation(Owner)", use: "refuse" }] },
  ],
});
const OWNER = 'export function refuse() { throw new Error("refused"); }';
const F = "function f() { reached(); }";
const CALL = "export const attempt = () => f();";
const method = (name = "A") => `export const attempt = () => new ${name}().f();`;
const WRAP = "const wrap = (f) => () => f();";
const ASKS = `/** @Authorize */ export ${F}`;

/** By name: the files or `src/main.ts` alone, then each way to follow the remedy, as pairs of text and what replaces it. */
const SLIPS = {
  "on a wrapped export": [
    `${WRAP}\n/** @Authorize */ export default wrap(() => reached());\nexport const attempt = () => exports.default();`,
    [["/** @Authorize */ export default wrap(", "export default wrap(/** @Authorize */ "]],
  ],
  "on a variable": [
    `${WRAP}\n/** @Authorize */ const f = wrap(() => reached());\n${CALL}`,
    [["/** @Authorize */ const f = wrap(", "const f = wrap(/** @Authorize */ "]],
  ],
  "on a variable, with no targets": [
    `${WRAP}\n/** @Owner */ const f = wrap(function f() { reached(); });\n${CALL}`,
    [["/** @Owner */ const f = wrap(", "const f = wrap(/** @Owner */ "]],
  ],
  "on a field, with no targets": [
    `${WRAP}\nclass A { /** @Owner */ f = wrap(function f() { reached(); }); }\n${method()}`,
    [["/** @Owner */ f = wrap(", "f = wrap(/** @Owner */ "]],
  ],
  "on a statement, with no targets": [
    `/** @Owner */ [0].map(function f() { reached(); });`,
    [["/** @Owner */ [0].map(", "[0].map(/** @Owner */ "]],
  ],
  "before a link of a chain": [
    `[0]\n/** @Authorize */\n.map(() => reached());`,
    [["/** @Authorize */\n.map(", ".map(/** @Authorize */ "]],
  ],
  "on a parameter that no advice reads": [
    `function f(/** @Owner */ a) { reached(); }\n${CALL}`,
    [["function f(/** @Owner */ a", "/** @Owner */ function f(a"]],
  ],
  "on a parameter, against its targets": [
    `function f(/** @Authorize */ a) { reached(); }\n${CALL}`,
    [["function f(/** @Authorize */ a", "/** @Authorize */ function f(a"]],
  ],
  "on a class that no advice reads": [
    `/** @Owner */ class A { f() { reached(); } }\n${method()}`,
    [["/** @Owner */ class A { ", "class A { /** @Owner */ "]],
    [["@annotation(Owner)", "(@annotation(Owner) || @within(Owner))"]],
  ],
  "on a function that the pointcut misses": [
    "/** @Owner */ export function attempt() { reached(); }",
    [["f*(..)", "*(..)"]],
  ],
  "with no advice": [
    `/** @Unread */ ${F}\n${CALL}`,
    [['"refuse"}', '"refuse"},{"before":"@annotation(Unread)","use":"refuse"}']],
    [
      ["&& @annotation(Owner)", ""],
      ['"advice"', '"required":true,"advice"'],
    ],
  ],
  "under @NoWeave": [
    `/** @NoWeave */ class A { /** @Authorize */ f() { reached(); } }\n${method()}`,
    [["/** @NoWeave */", ""]],
  ],
  "in an interface": [
    `interface I { /** @Authorize */ f(): void }\nclass A implements I { f() { reached(); } }\n${method()}`,
    [["implements I { ", "implements I { /** @Authorize */ "]],
    [INHERIT],
  ],
  "on an interface": [
    `/** @Authorize */ interface I { f(): void }\nclass A implements I { f() { reached(); } }\n${method()}`,
    [
      ["/** @Authorize */ i", "i"],
      ["class A", "/** @Authorize */ class A"],
    ],
    [INHERIT],
  ],
  "in an interface of a file that is never loaded": [
    {
      "src/i.ts": "export interface I { /** @Authorize */ f(): void }",
      "src/main.ts": `import type { I } from "./i.js";\nclass A implements I { f() { reached(); } }\n${method()}`,
    },
    [["implements I { ", "implements I { /** @Authorize */ "]],
    [INHERIT],
  ],
  "on an overload's parameter": [
    `function f(/** @Validate("Order") */ a: object): void;\nfunction f(a?: unknown) { reached(); }\n${CALL}`,
    [["f(a?", 'f(/** @Validate("Order") */ a?']],
  ],
  "on a method that is overridden in another file": [
    {
      "src/base.ts": "export default class Base { /** @Authorize */ f() {} }",
      "src/index.ts": 'export { default as Base } from "./base.js";',
      "src/main.ts": `import { Base } from "./index.js";\nclass A extends Base { f() { reached(); } }\n${method()}`,
    },
    [["Base { f", "Base { /** @Authorize */ f"]],
    [INHERIT],
  ],
  "on a parameter of a method that is overridden": [
    `class B { f(/** @Validate("Order") */ a) {} }\nclass A extends B { f(a) { reached(); } }\n${method()}`,
    [["B { f(a", 'B { f(/** @Validate("Order") */ a']],
  ],
  "on a base class": [
    `/** @Authorize */ class B { g() {} }\nclass A extends B { f() { reached(); } }\n${method()}`,
    [["B { f", "B { /** @Authorize */ f"]],
    [INHERIT],
  ],
  "on a class that inherits a method": [
    `class B { f() { reached(); } }\n/** @Authorize */ class A extends B { g() {} }\n${method()}`,
    [["class B", "/** @Authorize */ class B"]],
  ],
  "on a class with a getter": [
    "/** @Authorize */ class A { g() {} get f() { reached(); } }\nexport const attempt = () => new A().f?.();",
    [["get f", "/** @Authorize */ get f"]],
    [["get f", "f"]],
  ],
  "on a class with a wrapped field": [
    `${WRAP}\n/** @Authorize */ class A { g() {} f = wrap(() => reached()); }\n${method()}`,
    [["wrap((", "wrap(/** @Authorize */ ("]],
    [["f = wrap(() => reached());", "f() { reached(); }"]],
  ],
  "on a class with an assigned function": [
    `/** @Authorize */ class A { g() {} constructor() { this.f = () => reached(); } }\n${method()}`,
    [["this.f", "/** @Authorize */ this.f"]],
  ],
  "above a decorator on a field": [
    `const skip = () => () => () => reached();\nclass A { @Authorize @skip f = () => reached(); }\n${method()}`,
    [
      ["() => () => () =>", "() => () =>"],
      ["f = () => reached();", "f() {}"],
    ],
  ],
  "with two arguments": [`/** @Authorize("member", "admin") */ ${F}\n${CALL}`, [['"member", ', ""]]],
  "with spread arguments": [
    `const all = ["admin"];\nclass A { @Authorize(...all) f() { reached(); } }\n${method()}`,
    [["...all", "all[0]"]],
  ],
  "with two arguments in the config": [
    {
      "src/main.ts": `class A { f() { reached(); } }\n${method()}`,
      "weftwork.config.json": CONFIG.replace(
        "{",
        `{"declare":[{"annotate":"A","with":"@Authorize('member', 'admin')"}],`,
      ),
    },
    [["'member', ", ""]],
  ],
  "with a parameter that no method has": [
    `/** @Validate({ args: { ordr: "Order" } }) */ class A { f(order) { reached(); } }\n${method()}`,
    [["ordr", "order"]],
    [["ordr", "0"]],
  ],
  "with a parameter that no method has, among computed arguments": [
    `const Order = ["Order"];\n@Validate({ transform: (1, false), args: { order: Order["0"], ordr: Order[0] } }) class A { f(order) { reached(); } }\n${method()}`,
    [["ordr", "0"]],
  ],
  "with an argument and no parentheses": [
    `/** @Authorize admin */ ${F}\n${CALL}`,
    [[" admin", '("admin")']],
    [["@Authorize", "@Authorize()"]],
  ],
  misspelt: [`/** @Authorise("admin") */ ${F}\n${CALL}`, [["Authorise", "Authorize"]]],
  "in a line comment": [`// @Authorize\n${F}\n${CALL}`, [["// @Authorize", "/** @Authorize */"]]],
  "in a sentence": [
    `/** Removes all. @Authorize("admin") No undo. */ ${F}\n${CALL}`,
    [[" @Authorize", "\n * @Authorize"]],
  ],
  "under an example": [
    `/**\n * @example\n * f();\n * @Authorize\n */ ${F}\n${CALL}`,
    [
      ["\n * @Authorize", ""],
      ["@example", "@Authorize\n * @example"],
    ],
  ],
  "with a space after the @": [`/** @ Authorize */ ${F}\n${CALL}`, [["@ A", "@A"]]],
  "outside include": [
    { "lib/f.ts": ASKS, "src/main.ts": `import { f } from "../lib/f.js";\n${CALL}` },
    [include("lib/f.ts")],
  ],
  "in a hidden folder": [
    { "src/.server/f.ts": ASKS, "src/main.ts": `import { f } from "./.server/f.js";\n${CALL}` },
    [include("src/.server/**")],
  ],
  "in an excluded file": [
    { "src/old/f.ts": ASKS, "src/main.ts": `import { f } from "./old/f.js";\n${CALL}` },
    [['"src/old/**"', '"src/old/other/**"']],
  ],
  "in an aspect's module": [
    {
      "src/owner.js": `${OWNER}\n${ASKS}`,
      "src/f.js": 'export { f } from "./owner.js";',
      "src/main.ts": `import { f } from "./f.js";\n${CALL}`,
    },
    [
      [ASKS, ""],
      ['export { f } from "./owner.js";', ASKS],
    ],
  ],
  "implemented by a base class": [
    {
      "weftwork.config.json": CONFIG.replace(...INHERIT),
      "src/main.ts": `interface I { /** @Authorize */ f(): void }\nclass B { f() { reached(); } }\nclass A extends B implements I {}\n${method()}`,
    },
    [["class B { ", "class B { /** @Authorize */ "]],
    [["implements I {}", "implements I { /** @Authorize */ f() { super.f(); } }"]],
  ],
  "in two interfaces that differ": [
    {
      "weftwork.config.json": CONFIG.replace(...INHERIT),
      "src/main.ts": `interface U { /** @Authorize("user") */ f(): void }\ninterface I { /** @Authorize("admin") */ f(): void }\nclass A implements U, I { f() { reached(); } }\n${method()}`,
    },
    [["U, I { ", 'U, I { /** @Authorize("admin") */ ']],
  ],
  ...Object.fromEntries(
    [
      ["Pick", 'class A implements Pick<B, "f">'],
      ["a type alias", "type C = Partial<B>; class A implements C"],
      ["a constant", "const C = B; class A extends C"],
      ["a cast", "class A extends (B as any)"],
    ].map(([name, head]) => [
      `overridden through ${name}`,
      [
        {
          "src/b.ts": "export class B { /** @Authorize */ f() {} }",
          "src/main.ts": `import { B } from "./b.js";\n${head} { f() { reached(); } }\n${method()}`,
        },
        [["f() { reached", "/** @Authorize */ f() { reached"]],
      ],
    ]),
  ),
  "overridden through an alias in a third file": [
    {
      "src/b.ts": "export class B { /** @Authorize */ f() {} }",
      "src/c.ts": 'import type { B } from "./b.js";\nexport type C<T = B> = { [K in keyof T]: T[K] };',
      "src/main.ts": `import type { C } from "./c.js";\nclass A implements C { f() { reached(); } }\n${method()}`,
    },
    [["f() { reached", "/** @Authorize */ f() { reached"]],
  ],
  "overridden on the instance": [
    `class B { /** @Authorize */ f() {} }\nclass A extends B { constructor() { super(); this.f = () => reached(); } }\n${method()}`,
    [["this.f = ", "this.f = /** @Authorize */ "]],
  ],
  "at the end of the line before": [
    `${F} /** @Authorize */\nfunction g() {}\n${CALL}`,
    [[`${F} /** @Authorize */`, `/** @Authorize */ ${F}`]],
  ],
  "after its parameter": [
    `/** @Authorize */ function f(a /** @Redact */, b) { reached(); }\n${CALL}`,
    [["a /** @Redact */", "/** @Redact */ a"]],
  ],
  "by the name of its import": [
    `import { Authorize as Auth } from "weftwork/aspects";\n/** @Auth */ ${F}\n${CALL}`,
    [["@Auth ", "@Authorize "]],
  ],
  "joined to another tag": [`/** @Retry@Authorize */ ${F}\n${CALL}`, [["@Retry@", "@Retry\n * @"]]],
  "with no @": [`/** Authorize("admin") */ ${F}\n${CALL}`, [["Authorize(", "@Authorize("]]],
  "by Spring's name": [`/** @PreAuthorize("admin") */ ${F}\n${CALL}`, [["@PreAuthorize", "@Authorize"]]],
  "as a noun": [`/** @Authorization("admin") */ ${F}\n${CALL}`, [["@Authorization", "@Authorize"]]],
  "called to make another decorator": [
    `const Owner = () => () => {};\nconst Mine = Owner();\nclass A { @Mine f() { reached(); } }\n${method()}`,
    [["const Mine = Owner();\nclass A { @Mine", "class A { @Owner()"]],
    [
      ["const Mine = Owner();", ""],
      ['"Unread":', '"Mine":{"is":["Owner"]},"Unread":'],
    ],
  ],
  "exported under another name": [
    {
      "src/marks.js": "const Owner = () => {};\nexport { Owner as Mine };",
      "src/main.ts": `import { Mine } from "./marks.js";\nclass A { @Mine f() { reached(); } }\n${method()}`,
    },
    [
      ["Owner as Mine", "Owner"],
      ["{ Mine }", "{ Owner }"],
      ["@Mine", "@Owner"],
    ],
  ],
  "passed on by another module": [
    {
      "src/marks.js": 'export { Authorize } from "weftwork/aspects";',
      "src/main.ts": `import { Authorize } from "./marks.js";\nclass A { @Authorize() f() { reached(); } }\n${method()}`,
    },
    [['"./marks.js"', '"weftwork/aspects"']],
  ],
  "left out of this environment": [
    {
      "src/main.ts": `${ASKS}\n${CALL}`,
      "weftwork.config.json": CONFIG.replace('"weftwork/aspects"', '"weftwork/aspects","environments":["staging"]'),
    },
    [['"staging"', '"staging","production"']],
    [[',"environments":["staging"]', ""]],
  ],
};

/** These must be quiet. */
const ORDINARY = {
  "a name in backticks": "/** No `@Authorize` here, nor `@Authorise`. */ function f() { /* `@Redact` */ }",
  "JSDoc and other tools":
    "/**\n * See @scope/validate and a@Authorize.example.\n * @author A\n * @authors B\n * @validator c\n * @react d\n * @history e\n * @Then(1)\n */ function f() {} // @ts-ignore",
  "an example with decorators":
    '/**\n * @example\n * class A {\n *   @Authorize("admin")\n *   @Retry(2)\n *   f() {}\n * }\n * @example ```ts\n * @Validate\n * ```\n */ function f() {}',
  "another library's decorator":
    'import { same as Validate } from "./other.js"; class A { @Validate(1, 2) g = 1; } function f() {}',
  "a class whose methods each have their own":
    '/** @Authorize */ class A { /** @Authorize("admin") */ g() {} } function f() {}',
  "a class with data and private members":
    "/** @Authorize */ class A { n = 0; m = new Map(); d = Date.now(); private p = [].map(() => 1); private get q() {} g() {} } function f() {}",
  "a member that is open on purpose":
    "/** @Authorize */ class A { g() {} /** @Authorize({ enabled: false }) */ get h() {} } function f() {}",
  "the same guard on each overload":
    "/** @Authorize */ function g(): void;\n/** @Authorize */ function g(a?: number) {} function f() {}",
  "another library's decorators, commented out":
    'import { same as Validate } from "./other.js"; class A {\n// @Validate(B)\n// @ValidateIf(c)\ng = 1; } function f() {}',
  "a guard's name in a string, in prose and on a method":
    'const s = "Authorize(1)"; /** Like Authorize("admin"), it checks. */ class A { Owner() {} } function f() {}',
  "several marks that one advice reads":
    "/** @Redact */ class A { /** @Redact */ g(/** @Redact */ a, /** @Redact */ b) {} h(/** @Validate */ a, /** @Validate */ b) {} } function f() {}",
  "a secret field":
    "class A { /** @Redact */ pin = 1; constructor() { /** @Redact */ this.code = 2; } } function f() {}",
  "another annotation in a sentence or under @NoWeave":
    "/** Unlike @Log it is cheap. */ function f() {} /** @NoWeave @Log */ function g() {}",
};

function setUp(input, edits = []) {
  const files = {
    "weftwork.config.json": CONFIG,
    "src/owner.js": OWNER,
    ...(typeof input === "string" ? { "src/main.ts": input } : input),
  };
  for (const [before, after] of edits) {
    const name = Object.keys(files).findLast((it) => files[it].includes(before));
    files[name] = files[name].replace(before, () => after);
  }
  return { file: "src/main.ts", cwd: project(files).folder, environment: "production" };
}

describe.each(COMPILERS)("%s", (compiler) => {
  test("each slip has its message", async () => {
    const results = attempts(
      compiler,
      Object.values(SLIPS).map(([input]) => setUp(input)),
    );
    const messages = Object.keys(SLIPS).map(
      (name, n) => `# ${name}\n${results[n].error ? `error: ${results[n].error}` : results[n].warnings}\n`,
    );
    expect(Object.keys(SLIPS).filter((_, n) => !results[n].error && !results[n].warnings)).toEqual([]);
    // One file for both compilers.
    await expect(messages.join("\n")).toMatchFileSnapshot("__snapshots__/messages.txt");
  });

  test("each remedy works", () => {
    const ways = Object.entries(SLIPS).flatMap(([name, [input, ...all]]) =>
      all.map((edits, n) => [`${name} ${n + 1}`, setUp(input, edits)]),
    );
    const results = attempts(
      compiler,
      ways.map(([, job]) => job),
    );
    const refused = { reached: false, warnings: "", threw: expect.stringContaining("refused") };
    expect(ways.map(([name], n) => [name, results[n]])).toEqual(ways.map(([name]) => [name, refused]));
  });

  test("ordinary code has no message", () => {
    const other = "export const same = () => () => {};";
    const jobs = Object.values(ORDINARY).map((source) =>
      setUp({ "src/main.ts": `${source}\n${CALL}`, "src/other.js": other }),
    );
    const results = attempts(compiler, jobs);
    expect(Object.keys(ORDINARY).map((name, n) => [name, results[n]])).toEqual(
      Object.keys(ORDINARY).map((name) => [name, { reached: false, warnings: "" }]),
    );
  });

  test("for an annotation that is no guard, the same slips only warn", () => {
    const sources = [
      `${WRAP}\nconst o = { /** @Retry */ f: wrap(() => reached()) }, { f } = o;`,
      `/** @Retry(2, 3) */ ${F}`,
      `/** @Retry 2 */ ${F}`,
      `/** @Retyr(2) */ ${F}`,
      `// @Retry\n${F}`,
      `/** Loads it. @Retry(2) Slow. */ ${F}`,
    ];
    const results = attempts(
      compiler,
      sources.map((source) => setUp(`${source}\n${CALL}`)),
    );
    expect(results).toEqual(
      sources.map(() => ({ reached: true, warnings: expect.stringMatching(/^warning: src\/main.ts:\d:\d+: @Ret/) })),
    );
  });
});

test.each(Object.entries(SLIPS).filter(([name]) => /another file|never loaded/.test(name)))(
  "the bare plugins say the same of a guard %s",
  (_, [files]) => {
    const [babel, swc] = COMPILERS.map((compiler) =>
      project({ ...files, "weftwork.config.json": CONFIG }).weave(compiler),
    );
    for (const { stderr } of [babel, swc])
      expect(stderr).toMatch(/src\/main.ts:2:\d+: A.f does not get the @Authorize of (Base|I).f\./);
    expect(swc.status).toBe(babel.status);
  },
);
