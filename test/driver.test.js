// The driver: the checks that each host gets from it, its file system, and where a lowered config was written.
import fs from "node:fs";
import path from "node:path";
import { transformSync } from "@babel/core";
import { describe, expect, test, vi } from "vitest";
import weftwork from "weftwork/babel";
import { weaveSource } from "weftwork/transform";
import { disk } from "../packages/files/src/index.ts";
import { Driver } from "../packages/project/src/index.ts";
import { possibleMembers, sourceMapUrlOf } from "../packages/syntax/src/index.ts";
import { project } from "./support/project.js";

const environment = { name: "test", source: "the test" };
const PAY = "export function pay() {}\n";
const configFor = (pointcut, more) => ({
  aspects: [{ module: "./guard.js", ...more, advice: [{ before: pointcut, use: "check" }] }],
});
const GUARDED = {
  "weftwork.config.json": configFor("execution(* pay(..))", { required: true }),
  "guard.js": "export function check() {}\n",
  "src/pay.js": PAY,
};

describe.each([
  ["the Babel plugin", (source, options) => transformSync(source, { ...options, plugins: [weftwork] })],
  ["weaveSource", weaveSource],
])("%s", (_, weave) => {
  test("fails where an earlier step has lost a guard", () => {
    const { folder } = project(GUARDED);
    const options = { cwd: folder, filename: path.join(folder, "src/pay.js") };
    expect(() => weave("function a() {}\nexport { a as b };\n", options)).toThrow(
      '"check" is not woven at execution(pay), as another plugin changed the file before Weftwork ran.',
    );
  });

  test("warns of a guard that a nearer config lacks", () => {
    const { folder } = project({ ...GUARDED, "src/weftwork.config.json": { aspects: [] } });
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    weave(PAY, { cwd: folder, filename: path.join(folder, "src/pay.js") });
    const printed = warn.mock.calls.join();
    warn.mockRestore();
    expect(printed).toContain("as src/weftwork.config.json is nearer to it");
  });
});

test("a driver reads sources and configs through its own file system", () => {
  const { folder } = project(GUARDED);
  const file = path.join(folder, "src/pay.js");
  const unsaved = new Map([[file, `${PAY}export function refund() {}\n`]]);
  const files = { ...disk, readFile: (name) => Buffer.from(unsaved.get(name) ?? disk.readFile(name)) };
  const editor = new Driver({}, { cwd: folder, environment, files });
  const advised = (driver) => driver.analyse(file).places.map(({ joinPoint }) => joinPoint);

  expect(advised(editor)).toEqual(["execution(pay)"]);
  unsaved.set(path.join(folder, "weftwork.config.json"), JSON.stringify(configFor("execution(* refund(..))")));
  expect(advised(editor)).toEqual(["execution(refund)"]);
  expect(editor.verdict({})).toEqual([]);
  expect(advised(new Driver({}, { cwd: folder, environment }))).toEqual(["execution(pay)"]);
});

describe("the sources of a lowered config", () => {
  /** By pointer: the file, the text of the value, and the text from its key to its value. */
  function sourcesIn(files) {
    const { folder } = project({ "guard.js": GUARDED["guard.js"], ...files });
    const { sources } = new Driver({}, { cwd: folder, environment }).project().provenance.lowered;
    const shown = sources.map(({ pointer, file, start, end, keyStart }) => {
      const text = fs.readFileSync(file, "utf8");
      const key = keyStart === null ? null : text.slice(keyStart, start);
      return [pointer, [path.relative(folder, file), text.slice(start, end), key]];
    });
    return Object.fromEntries(shown);
  }

  test("follow a script's constants, spreads and conditions", () => {
    const sources = sourcesIn({
      "shared.js":
        'export const shared = [{ module: "./guard.js", advice: [{ after: "call(* a())", use: "check" }] }];',
      "weftwork.config.js": `import { defineConfig } from "weftwork";
        import { shared } from "./shared.js"; // 😀
        export default defineConfig({
          include: ["src"].map((it) => it + "/**"),
          aspects: [...shared, false && { module: "./none.js" }, { module: "./guard.js", advice: [{ before: 'call(* b())', use: "check" }] }],
        });`,
    });
    expect(sources).toMatchObject({
      "/aspects/0/advice/0/after": ["shared.js", '"call(* a())"', "after: "],
      "/aspects/1/advice/0": ["weftwork.config.js", `{ before: 'call(* b())', use: "check" }`, null],
      "/aspects/1/advice/0/before": ["weftwork.config.js", "'call(* b())'", "before: "],
      "/include/0": ["weftwork.config.js", '["src"].map((it) => it + "/**")', null],
    });
  });

  test("lead into aspect classes and annotations", () => {
    const sources = sourcesIn({
      "weftwork.config.json":
        '// A comment.\n{ "aspects": [{ "module": "./timing.ts", "optional": true },] }\n// Another.',
      "timing.ts": `import { Aspect, Before, Pointcut, annotation } from "weftwork";
        export const Slow = annotation({ limit: 5 });
        @Aspect({ order: 2 })
        export class Timing {
          @Pointcut("within('src/**')") own() {}
          @Before("execution(* *(..)) && args(id)") start(jp: unknown, id: string) {}
        }`,
    });
    expect(sources).toMatchObject({
      "/aspects/0/optional": ["weftwork.config.json", "true", '"optional": '],
      "/aspects/0/order": ["timing.ts", "2", "order: "],
      "/aspects/0/pointcuts/own()": ["timing.ts", `"within('src/**')"`, ""],
      "/aspects/0/advice/0/before": ["timing.ts", '"execution(* *(..)) && args(id)"', ""],
      "/aspects/0/advice/0/use": ["timing.ts", "start", ""],
      "/aspects/0/advice/0/bind/id": ["timing.ts", "id: string", ""],
      "/annotations/Slow/defaults/limit": ["timing.ts", "5", "limit: "],
    });
  });
});

describe("comments, strings and line breaks", () => {
  test.each([
    "db\n  .ask()",
    "db /* a */ . // b\n ask()",
    "(db)?.ask()",
    'db["ask"]()',
    "const { a /* } */, b: { c }, ask } /* d */ = db;",
    "// db.\ndb.ask()",
    "db[`ask`]()",
    "db?. ['\\x61sk']()",
    "db.\\u0061sk()",
    "(db as unknown as Record<string, (a: 1) => void>).ask()",
  ])("hide no member of a namespace in %j", (text) => {
    expect(possibleMembers(text, ["db"]).get("db")).toContain("ask");
  });

  test("give a file no source map", () => {
    expect(sourceMapUrlOf("f();\n//# sourceMappingURL=a.map\n//# debugId=1\n")).toBe("a.map");
    expect(sourceMapUrlOf("f(`\n//# sourceMappingURL=a.map\n`);")).toBeUndefined();
  });

  test("declare no type, import no package and read no NODE_ENV", () => {
    const config = configFor("execution(* pay(..)) && !within(Ledger)");
    const scratch = project({
      "guard.js": GUARDED["guard.js"],
      "weftwork.config.js": `// Not by process.env.NODE_ENV.\nexport default ${JSON.stringify(config)};`,
      "src/pay.js": `${PAY}// class Ledger\nexport const sample = \`\nimport "weftwork-runtime";\`;\n`,
    });
    const { diagnostics } = JSON.parse(scratch.weftwork("check", "--json").stdout);
    expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining("No type is named Ledger")]);
  });
});
