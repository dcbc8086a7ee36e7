// Where the config is found, how it may be saved, and which files it takes in.
import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { COMPILERS, configWith, project, root, succeed } from "./support/project.js";

const SOURCES = {
  "src/aspects.js":
    "export const show = (jp, ...bound) => console.log(`${jp} ${jp.signature.file}:${jp.signature.line}`, ...bound);",
  "src/main.js": "function größe() {}\ngröße(1, 'a');",
};
const ADVICE = [{ before: "execution(größe(..)) && args(z, a)", bind: { z: "number", a: "string" }, use: "show" }];
const CONFIG = configWith(ADVICE)["weftwork.config.json"];
const TEXT = `// é\n${JSON.stringify(CONFIG, null, 2).replace(/\n}$/, ",\n}")}`;
const PRINTED = "execution(größe) src/main.js:1 1 a\n";

describe.each(COMPILERS)("%s", (compiler) => {
  const printed = (files, settings, options) => {
    const scratch = project({ ...SOURCES, ...files }, options);
    succeed(scratch.weave(compiler, settings));
    return succeed(scratch.node("src/main.js"));
  };

  test.each([
    ["comments and a trailing comma", TEXT],
    ["a byte-order mark and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(TEXT, "utf16le").swap16()],
  ])("reads a config with %s", (_, content) => {
    expect(printed({ "weftwork.config.json": content })).toBe(PRINTED);
  });

  test("refuses a config in a code page", () => {
    const { stderr } = project({ ...SOURCES, "weftwork.config.json": Buffer.from(TEXT, "latin1") }).weave(compiler);
    expect(stderr).toContain("weftwork.config.json:1: The config is neither UTF-8 nor UTF-16.");
  });

  test("takes the config from its options, with a list of bindings in its order", () => {
    const advice = [{ ...ADVICE[0], before: "execution(größe(..)) && args(a, z)", bind: [{ z: "*" }, { a: "*" }] }];
    expect(printed({}, { options: { aspects: [{ module: "./src/aspects.js", advice }] } })).toBe(
      PRINTED.replace("1 a", "a 1"),
    );
  });

  test("warns where the host has lost the order of bind, and goes by the pointcut's", () => {
    const scratch = project(SOURCES);
    expect(scratch.weave(compiler, { options: CONFIG }).stderr.includes('SWC loses the order of "bind"')).toBe(
      compiler === "swc",
    );
    expect(succeed(scratch.node("src/main.js"))).toBe(PRINTED);
  });

  test("takes paths from the folder of a named config", () => {
    const config = { include: ["../src/**"], aspects: [{ module: "..\\src\\aspects.js", advice: ADVICE }] };
    expect(printed({ "settings/aop.json": config }, { options: { config: "settings/aop.json" } })).toBe(
      PRINTED.replace("src", "../src"),
    );
  });

  test("takes the config that is nearest to the file", () => {
    const nearer = { aspects: [{ module: "./aspects.js", advice: ADVICE }] };
    expect(printed({ "weftwork.config.json": {}, "src/weftwork.config.json": nearer })).toBe(
      PRINTED.replace("src/", ""),
    );
  });

  test("counts lines in a source with a byte-order mark and CRLF, in a folder with odd characters", () => {
    const files = {
      ...configWith([{ before: "@annotation(Log) && within('src/[id] [(]é[)]/**')", use: "show" }]),
      "src/main.js": 'import "./[id] (é)/a`b.js";',
    };
    const source = "\ufeff/** @Log */\r\nfunction a() {}\r\n'😀';\r\n/** @Log */\r\nfunction b() {}\r\na(); b();";
    expect(printed({ ...files, "src/[id] (é)/a`b.js": source }, {}, { prefix: "weft [work] é-" })).toBe(
      "execution(a) src/[id] (é)/a`b.js:2\nexecution(b) src/[id] (é)/a`b.js:5\n",
    );
  });

  test("weaves a dependency only where include names it, and nothing that is excluded", () => {
    const files = {
      "src/main.js":
        'import "./node_modules/named/index.mjs"; import "./node_modules/other/index.mjs"; import "./a.test.js";',
      "src/node_modules/named/index.mjs": "function named() {} named();",
      "src/node_modules/other/index.mjs": "function other() {} other();",
      "src/a.test.js": "function excluded() {} excluded();",
    };
    const scope = { include: ["src/**", "src/node_modules/named/**"], exclude: ["**/*.test.js"] };
    expect(printed({ ...files, ...configWith([{ before: "execution(* *(..))", use: "show" }], scope) })).toBe(
      "execution(named) src/node_modules/named/index.mjs:1\n",
    );
  });
});

describe("the JSON Schema", () => {
  const validate = new Ajv({ strict: false }).compile(
    JSON.parse(fs.readFileSync(path.join(root, "schema.json"), "utf8")),
  );

  test("accepts the config of every fixture", () => {
    const files = fs
      .readdirSync(path.join(root, "fixtures"), { recursive: true })
      .filter((name) => name.endsWith("weftwork.config.json"));
    expect(files.length).toBeGreaterThan(30);
    expect(
      files.filter((name) => !validate(JSON.parse(fs.readFileSync(path.join(root, "fixtures", name), "utf8")))),
    ).toEqual([]);
  });

  test.each([
    { inclde: [] },
    configWith([{ before: "a()", after: "a()", use: "a" }])["weftwork.config.json"],
    configWith([{ before: "a()" }])["weftwork.config.json"],
    { annotations: { Log: { targets: ["methods"] } } },
  ])("refuses %j", (config) => {
    expect(validate(config)).toBe(false);
  });
});

test("a script config can import one of Node's modules as its default", () => {
  const scratch = project({
    "weftwork.config.mjs": 'import path from "node:path";\nexport default { include: [path.posix.join("src", "**")] };',
    "src/a.js": "",
    "lib/b.js": "",
  });
  expect(succeed(scratch.weftwork("check"))).toContain("Checked 1 file");
});

test("a plugin that is given a config in the place of its path says so", () => {
  const { stderr } = project({ "src/a.js": "" }).weave("babel", { options: { config: { aspects: [] } } });
  expect(stderr).toContain('A config file is named by a string under "config".');
});
