// `examples/pipelines` through each bundler and compiler command.
import { describe, expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { EDITS, WOVEN, example } from "./support.js";

const BUNDLERS = ["vite", "rollup", "rolldown", "esbuild", "webpack", "rspack"];

/** Other set-ups of a host: its script, and what changes in the example. */
const VARIANTS = {
  "rollup with @rollup/plugin-typescript": [
    "rollup",
    (it) => {
      it.edit("rollup.config.js", "plugin-swc", "plugin-typescript");
      it.edit("rollup.config.js", "swc()]", "swc({ outDir: 'dist' })]");
    },
  ],
  "vite with @vitejs/plugin-react-swc before it": [
    "vite",
    (it) =>
      it.edit(
        "vite.config.js",
        "export default { plugins: [",
        'import react from "@vitejs/plugin-react-swc";\nexport default { plugins: [react(), ',
      ),
  ],
  "webpack with babel-loader's cache and only the Babel plugin": [
    "webpack",
    (it) => {
      it.edit("webpack.config.js", "[weftwork()]", "[]");
      it.edit(
        "webpack.config.js",
        '"swc-loader", options: { swcrc: false }',
        '"babel-loader", options: { cacheDirectory: ".cache" }',
      );
    },
  ],
};

function setUp(name, versions) {
  const [script, change] = VARIANTS[name] ?? [name];
  const it = example("pipelines", {}, versions);
  change?.(it);
  return { ...it, command: it.script(script), prints: () => it.sh("node dist/main.js").stdout.trim() };
}

describe.each([
  ...[...BUNDLERS, ...Object.keys(VARIANTS), "swc", "babel"].map((name) => [name, "current"]),
  ...["rollup", "swc", "babel"].map((name) => [name, "other"]),
])("%s, %s versions", (name, versions) => {
  test("weaves from types, decorators and comments, and no cache hides an edit", () => {
    const it = setUp(name, versions);
    succeed(it.sh(it.command));
    expect(it.prints()).toBe(WOVEN);
    for (const { edit, prints } of EDITS) {
      it.edit(...edit);
      succeed(it.sh(it.command));
      expect(it.prints()).toBe(prints);
    }
  });

  test("watch mode follows the config, a base class and an aspect", async () => {
    const it = setUp(name, versions);
    if (name === "swc") await eventually(it.start("weftwork compile --watch --touch").output).toContain("Compiled");
    it.start(`${it.command.replace("weftwork compile && ", "")} --watch`);
    await eventually(it.prints).toBe(WOVEN);
    for (const { edit, prints } of EDITS) await it.editUntil(() => it.prints() === prints, ...edit);
  });
});

describe.each(BUNDLERS)("%s", (name) => {
  test("warns of advice that matches nothing, with a warm cache too", () => {
    const it = setUp(name);
    it.edit("weftwork.config.json", ".save()", ".safe()");
    for (let build = 0; build < 2; build++) {
      const { status, stdout, stderr } = it.sh(it.command);
      expect([status, (stdout + stderr).match(/weftwork.config.json:\d+: .* matches nothing.*\)/g)]).toEqual([
        0,
        ['weftwork.config.json:10: "trace" matches nothing: before execution(* Model+.safe())'],
      ]);
    }
  });

  test("a stack trace points at the source", () => {
    const it = setUp(name);
    it.edit("src/bank.ts", "return amount > 0;", 'throw new Error("refused");');
    succeed(it.sh(it.command + (name === "vite" ? " --sourcemap" : "")));
    expect(it.sh("node --enable-source-maps dist/main.js").stderr).toMatch(/at .*allows .*src\/bank\.ts:17:(5|11)\)/);
  });

  test("watch mode reports a broken config, and recovers once it is mended", async () => {
    const it = setUp(name);
    const watcher = it.start(`${it.command} --watch`);
    await eventually(it.prints).toBe(WOVEN);
    const isReported = () => watcher.output().includes('Did you mean "execution"?');
    await it.editUntil(isReported, "weftwork.config.json", "execution(private", "executoin(private");
    const mend = ["executoin(private boolean *(number)", "execution(public void close()"];
    await it.editUntil(() => it.prints() === EDITS[0].prints, "weftwork.config.json", ...mend);
  });
});

test("Rollup's cache from an earlier build does not hide an edit", () => {
  const it = setUp("rollup");
  it.write({
    "again.js": `import fs from "node:fs";
      import { rollup } from "rollup";
      import config from "./rollup.config.js";
      const cache = fs.existsSync("cache.json") ? JSON.parse(fs.readFileSync("cache.json")) : undefined;
      const bundle = await rollup({ ...config, cache });
      await bundle.write(config.output);
      fs.writeFileSync("cache.json", JSON.stringify(bundle.cache));`,
  });
  succeed(it.sh("node again.js"));
  it.edit(...EDITS[0].edit);
  succeed(it.sh("node again.js"));
  expect(it.prints()).toBe(EDITS[0].prints);
});

test("a plugin that strips types first stops the build", () => {
  const it = setUp("rollup");
  const early = `{ load: (id) => id.endsWith("bank.ts") ? "export class Bank { allows() {} }" : null }`;
  it.edit("rollup.config.js", "[weftwork(),", `[${early}, weftwork(),`);
  const { status, stderr } = it.sh(it.command);
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining("src/bank.ts: Another plugin removed this file's types"),
  ]);
});

test.each(["webpack", "rspack"])("%s's cache does not hide a change of environment", (name) => {
  const it = setUp(name);
  it.edit("weftwork.config.json", '"module"', '"environments": ["staging"], "module"');
  const printed = ["staging", "development"].map((NODE_ENV) => (succeed(it.sh(it.command, { NODE_ENV })), it.prints()));
  expect(printed).toEqual([WOVEN, ""]);
});
