// The package as users get it: installed outside the checkout, with nothing beside it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { NO_NPM_SETTINGS } from "../support/npm.js";
import { COMPILERS, configWith, root, run, succeed, writeFiles } from "../support/project.js";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-package-"));
const tarball = path.join(
  scratch,
  `weftwork-${JSON.parse(fs.readFileSync(path.join(root, "package.json"))).version}.tgz`,
);
const sh = (cwd, command, ...args) => succeed(run(command, args, { cwd, env: NO_NPM_SETTINGS }));

beforeAll(() => sh(root, "npm", "pack", "--pack-destination", scratch));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const FILES = {
  ...configWith([{ before: "execution(private * *(..))", use: "show" }]),
  "package.json": { name: "consumer", private: true, type: "module" },
  "babel.config.json": { presets: ["@babel/preset-typescript"], plugins: ["weftwork/babel"] },
  ".swcrc": {
    jsc: {
      target: "es2022",
      parser: { syntax: "typescript" },
      experimental: { runPluginFirst: true, plugins: [["weftwork/swc", {}]] },
    },
  },
  "src/aspects.js": "export const show = (jp) => console.log(`${jp}`);",
  "src/main.ts": "class Bank { open() { this.check(); } private check() {} }\nnew Bank().open();",
  "with.cjs":
    'require("fs").writeFileSync("src/woven.js", require(`@${process.argv[2]}/core`).transformFileSync("src/main.ts").code);',
  "both.cjs": `import("weftwork").then((esm) => {
    class Audit {}
    esm.provideAspect(Audit, "shared");
    console.log(require("weftwork/runtime").aspectOf(Audit));
  });`,
};

describe.each([
  ["a tarball", tarball],
  ["git", `git+${pathToFileURL(root)}`],
])("installed from %s", (name, specifier) => {
  const folder = path.join(scratch, name);
  beforeAll(() => {
    writeFiles(folder, FILES);
    sh(folder, "npm", "install", specifier);
  });

  test.each(COMPILERS)("the plugin works in %s's own config file", (compiler) => {
    sh(folder, "node", "with.cjs", compiler);
    expect(sh(folder, "node", "src/woven.js")).toBe("execution(Bank.check)\n");
    fs.rmSync(path.join(folder, "src/woven.js"));
  });

  test.each(COMPILERS)("the command runs and builds with %s", (compiler) => {
    const command = path.join(folder, "node_modules/.bin/weftwork");
    expect(sh(folder, command, "run", "src/main.ts", "--compiler", compiler)).toBe("execution(Bank.check)\n");
    sh(folder, command, "build", "src", "--out-dir", compiler, "--compiler", compiler);
    expect(sh(folder, "node", `${compiler}/main.js`)).toBe("execution(Bank.check)\n");
  });

  test("ES modules and CommonJS share the runtime's state", () => {
    expect(sh(folder, "node", "both.cjs")).toBe("shared\n");
  });
});

test("publint finds nothing", () => {
  expect(sh(root, "npx", "publint", "run", tarball, "--strict")).toContain("All good!");
});

test("the types are right for every way of resolving", () => {
  // Nothing imports these: they are for SWC, editors and `node --import`.
  expect(sh(root, "npx", "attw", tarball, "--exclude-entrypoints", "swc", "schema.json", "register")).toContain(
    "No problems found",
  );
});
