// Sources, the config, the output, the cache and Weftwork itself on different drives.
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { succeed } from "../support/project.js";
import { BANK, COMPILE, CONFIG, SOURCES, bundlers, printed } from "./bank.js";
import { HAS_OTHER_DRIVE, installed, project, projectOnOtherDrive } from "./support.js";

const CLI = installed("weftwork/dist/cli.js");
const REMEDY = "Keep the aspect and the woven code on one drive, or weave with a bundler's plugin.";

function slashed(file) {
  return file.replaceAll("\\", "/");
}

/** The config, the aspect and the packages are in `home`. The woven sources are in `far`, where no package is installed. */
function splitProject(type = "module") {
  const far = projectOnOtherDrive({
    "package.json": { type },
    "src/main.ts": BANK["src/main.ts"],
    "src/bank/account.ts": BANK["src/bank/account.ts"],
  });
  const home = project({
    "package.json": { type },
    // A slow start would otherwise bring a warning that nothing in the config's folder matches.
    "weftwork.config.json": { aspects: ["weftwork/aspects", { ...CONFIG.aspects[1], optional: true }] },
    "src/trace.ts": BANK["src/trace.ts"],
  });
  return { home, far, account: slashed(far.pathOf("src/bank/account.ts")) };
}

describe.skipIf(!HAS_OTHER_DRIVE)("the sources on another drive than the config and the aspect", () => {
  test.each([
    ["swc", "module"],
    ["babel", "commonjs"],
  ])("run, with %s and the type %s", async (compiler, type) => {
    const { home, far, account } = splitProject(type);
    const result = await home.weftwork("run", "--compiler", compiler, far.pathOf("src/main.ts"));
    expect(result).toEqual({ status: 0, stdout: printed(account), stderr: "" });
  });

  test("run, with inlined advice that has an import of its own", async () => {
    const { home, far } = splitProject();
    const advice = [{ before: "execution(* deposit(..))", use: "trace", inline: true }];
    home.write({
      "weftwork.config.json": { aspects: ["weftwork/aspects", { module: "./src/trace.js", advice, optional: true }] },
      "src/trace.ts": 'import { say } from "../lib/say.js";\nexport function trace(): void {\n  say();\n}\n',
      "lib/say.js": 'export const say = () => console.log("inlined");\n',
    });
    expect(succeed(await home.weftwork("run", far.pathOf("src/main.ts")))).toBe("inlined\n5\nAuthorizationError\n");
  });

  test("an override there inherits the guard of a base class in another file", async () => {
    const { home, far, account } = splitProject();
    const config = JSON.parse(home.read("weftwork.config.json"));
    home.write({ "weftwork.config.json": { ...config, annotations: { Authorize: { inherited: true } } } });
    far.write({
      "src/main.ts": BANK["src/main.ts"].replace("./bank/account.js", "./savings.js"),
      "src/savings.ts": `import { Account as Base } from "./bank/account.js";
export class Account extends Base {
  close(): string {
    return "UNGUARDED";
  }
}
`,
    });
    const result = await home.weftwork("run", far.pathOf("src/main.ts"));
    expect(result).toEqual({ status: 0, stdout: printed(account), stderr: "" });
  });

  test("explain", async () => {
    const { home, account } = splitProject();
    const [heading] = succeed(await home.weftwork("explain", `${account}:4`)).split("\n");
    expect(heading).toBe(`${account}:4:3  execution(Account.deposit)`);
  });

  test.each(["esbuild", "vite", "webpack"])("%s bundles them with the runtime", async (bundler) => {
    const { home, far, account } = splitProject();
    far.write({ "src/main.ts": 'export { Account } from "./bank/account.js";\n' });
    const main = BANK["src/main.ts"].replace('"./bank/account.js"', JSON.stringify(slashed(far.pathOf("src/main.ts"))));
    home.write({ ...bundlers(), "src/main.ts": main });
    succeed(await home.node([`${bundler}.mjs`]));
    expect(succeed(await home.node(["out\\main.mjs"]))).toBe(printed(account));
  });

  test("the Babel plugin, which cannot know what runs its output, refuses a file that has advice", async () => {
    const { home, far, account } = splitProject();
    home.write({ "compile.mjs": COMPILE });
    far.write({ "src/plain.ts": "export const deposit = 1;\n" });
    const { status, stderr } = await home.node(["compile.mjs", "babel", "{}", far.pathOf("src/plain.ts"), account]);
    const cause = `Its woven code cannot import ${slashed(home.pathOf("src/trace.ts"))}, as no relative path leads to another drive.`;
    expect(stderr).toContain(`${account}: ${cause}`);
    expect(status).toBe(1);
    expect(far.list("src")).toContain("plain.js");
  });

  test("Jest, with a glob for projects there", async () => {
    const far = projectOnOtherDrive({
      "apps/bank/package.json": {},
      "apps/bank/bank.js": "exports.deposit = function deposit() {};\n",
      "apps/bank/bank.test.js": `test("woven", () => {
  require("./bank.js").deposit();
  expect(globalThis.seen).toBe("execution(deposit)");
});
`,
    });
    const runtime = { "^weftwork/runtime$": installed("weftwork/dist/runtime.cjs") };
    far.write({ "apps/bank/jest.config.json": { transform: {}, moduleNameMapper: runtime } });
    const home = project({
      "package.json": {},
      "weftwork.config.json": { aspects: [CONFIG.aspects[1]] },
      "src/trace.js": "exports.trace = (jp) => void (globalThis.seen = String(jp));\n",
    });
    const jest = { projects: [far.pathOf("apps/*")] };
    const options = { config: home.pathOf("weftwork.config.json") };
    const wrapped = `withWeftwork(${JSON.stringify(jest)}, ${JSON.stringify(options)})`;
    home.write({ "jest.config.js": `module.exports = require("weftwork/jest").${wrapped};\n` });
    const report = JSON.parse(succeed(await home.node([installed("jest/bin/jest.js"), "--json", "--runInBand"])));
    expect(report).toMatchObject({ numPassedTests: 1, numTotalTests: 1 });
  });
});

describe.skipIf(!HAS_OTHER_DRIVE)("a whole project on another drive", () => {
  test("than Weftwork and the cache", async () => {
    const home = project({});
    const far = projectOnOtherDrive(BANK);
    const result = await far.node([CLI, "run", "src\\main.ts"], { WEFTWORK_CACHE: home.pathOf("cache") });
    expect(result).toEqual({ status: 0, stdout: printed(), stderr: "" });
    expect(home.list("cache")).not.toEqual([]);
  });

  test("than a base class, of which compile tells the SWC plugin", async () => {
    const far = projectOnOtherDrive({
      "model.ts": "export class Model {}\n",
      "base.ts": 'import { Model } from "./model.js";\nexport class Base extends Model {}\n',
    });
    const base = JSON.stringify(slashed(far.pathOf("base.ts")));
    const home = project({
      ...SOURCES,
      "compile.mjs": COMPILE,
      "weftwork.config.json": JSON.stringify(CONFIG).replace("* deposit", "* Model+.deposit"),
      "src/bank/account.ts": SOURCES["src/bank/account.ts"].replace(
        "export class Account",
        `import type { Base } from ${base}; export class Account implements Base`,
      ),
    });
    succeed(await home.weftwork("compile"));
    succeed(await home.node(["compile.mjs", "swc", "{}", "src/main.ts", "src/trace.ts", "src/bank/account.ts"]));
    expect(succeed(await home.node(["src\\main.js"]))).toBe(printed());
  });

  test("than its output, which runs, and whose maps lead back", async () => {
    const home = project({ "package.json": { type: "module" } });
    const far = projectOnOtherDrive(BANK);
    succeed(await far.weftwork("build", "src", "--out-dir", home.pathOf("dist")));
    expect(succeed(await home.node(["dist\\main.js"]))).toBe(printed());
    const { href } = pathToFileURL(far.pathOf("src/main.ts"), { windows: true });
    expect(JSON.parse(home.read("dist/main.js.map")).sources).toEqual([href]);
    expect(succeed(await far.weftwork("verify", home.pathOf("dist")))).toContain("2 places");
  });

  test("than its output, which is refused if it would have to import an aspect from there", async () => {
    const home = project({});
    const far = projectOnOtherDrive({
      "weftwork.config.json": { aspects: [CONFIG.aspects[1]] },
      "src/trace.js": "export function trace() {}\n",
      "src/bank/account.ts": BANK["src/bank/account.ts"].replace("/** @Authorize */", ""),
    });
    const { status, stderr } = await far.weftwork("build", "src\\bank", "--out-dir", home.pathOf("dist"));
    const cause = `Its woven code cannot import ${slashed(far.pathOf("src/trace.js"))}, as no relative path leads to another drive.`;
    expect(stderr).toBe(`src/bank/account.ts: ${cause}\n  ${REMEDY}\n`);
    expect(status).toBe(1);
    expect(home.list(".")).toEqual([]);
  });
});
