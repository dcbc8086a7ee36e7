// How the packages are installed: by pnpm, by Yarn's Plug'n'Play, and without the compiler.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { succeed, writeFiles } from "../support/project.js";
import { BANK, BANK_PRINTS, example, traced } from "./support.js";

/** A project with no node_modules above it. Only the package managers come from the install. */
function alone(files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-alone-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  const { sh } = example(undefined, {}, "more");
  return { folder, write: (more) => writeFiles(folder, more), sh: (line, env) => sh(`cd ${folder} && ${line}`, env) };
}

const tarball = (name) => `file:${inject("tarballs")[name]}`;
const tool = (set, name) => path.join(inject("installs")[set], "node_modules", name);

const WORKSPACE = {
  "bank/package.json": { name: "bank", version: "1.0.0", type: "module", main: "src/bank.ts" },
  "bank/src/bank.ts": BANK["src/bank.ts"],
  "app/weftwork.config.json": traced("execution(* deposit(..))", { include: ["src/**", "../bank/src/**"] }),
  "app/src/trace.ts": BANK["src/trace.ts"],
  "app/src/main.ts": BANK["src/main.ts"].replace("./bank.js", "bank"),
};
const app = (more = {}) => ({
  name: "app",
  type: "module",
  dependencies: { bank: "workspace:*", weftwork: tarball("full"), ...more },
});
const withEsbuild = (esbuild) => `import { build } from "${esbuild}";
  import weftwork from "weftwork/esbuild";
  await build({ entryPoints: ["src/main.ts"], bundle: true, platform: "node", format: "esm", outdir: "dist", plugins: [weftwork()] });`;

test("under pnpm, a woven package of the workspace needs no Weftwork of its own", () => {
  const it = alone({
    ...WORKSPACE,
    "package.json": { private: true },
    "pnpm-workspace.yaml": "packages: [app, bank]\nhoist: false\nupdateNotifier: false\n",
    "app/package.json": app(),
    "app/esbuild.js": withEsbuild(tool("current", "esbuild/lib/main.js")),
    "app/vite.config.js": 'import weftwork from "weftwork/vite";\nexport default { plugins: [weftwork()] };',
    "app/rspack.config.js": `import weftwork from "weftwork/rspack";
      export default { target: "node", entry: "./src/main.ts", output: { filename: "main.cjs" }, plugins: [weftwork()],
        module: { rules: [{ test: /\\.ts$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } } }] } };`,
  });
  succeed(it.sh("pnpm install --prefer-offline"));
  for (const [build, main] of [
    ["node esbuild.js", "dist/main.js"],
    ["vite build --ssr src/main.ts", "dist/main.js"],
    [`${tool("current", ".bin/rspack")} build`, "dist/main.cjs"],
    ["true", "--import weftwork/register src/main.ts"],
  ])
    expect(succeed(it.sh(`cd app && rm -rf dist && ${build} >&2 && node ${main}`)), build).toBe(BANK_PRINTS);
});

test("under Yarn's Plug'n'Play, the command, a bundler and the SWC plugin weave", () => {
  const it = alone({
    ...WORKSPACE,
    "package.json": { private: true, workspaces: ["app", "bank"] },
    "yarn.lock": "",
    "app/package.json": app({ "@swc/core": "1.16.31", esbuild: "0.28.2" }),
    "app/esbuild.js": withEsbuild("esbuild"),
    "app/src/own.ts": BANK["src/bank.ts"],
    "app/swc.js": `import { createRequire } from "node:module";
      import { transformFileSync } from "@swc/core";
      const experimental = { runPluginFirst: true, plugins: [[createRequire(import.meta.url).resolve("weftwork/swc"), {}]] };
      console.log(transformFileSync("src/own.ts", { jsc: { parser: { syntax: "typescript" }, experimental } }).code);`,
  });
  const registry = succeed(it.sh("npm config get registry")).trim();
  const env = { YARN_NPM_REGISTRY_SERVER: registry, YARN_ENABLE_TELEMETRY: "0", YARN_ENABLE_IMMUTABLE_INSTALLS: "0" };
  const inApp = (line) => succeed(it.sh(`cd app && ${line}`, env));
  succeed(it.sh("yarn install", env));
  expect(inApp("yarn weftwork check")).toContain("with advice at 4 places");
  expect(inApp("yarn node esbuild.js && node dist/main.js")).toBe(BANK_PRINTS);
  expect(inApp("yarn node swc.js")).toContain("weftwork/runtime");
  for (const compiler of ["swc", "babel"])
    expect(inApp(`yarn weftwork run --compiler ${compiler} src/main.ts`)).toBe(BANK_PRINTS);
});

test("with weftwork-runtime, production needs no compiler and at most 1.5 MB", () => {
  const files = Object.fromEntries(Object.entries(BANK).filter(([name]) => name.startsWith("src/")));
  const it = alone({
    ...files,
    "package.json": {
      type: "module",
      dependencies: { "weftwork-runtime": tarball("runtime") },
      devDependencies: { weftwork: tarball("full") },
    },
    "src/main.ts": `import { assertWoven } from "weftwork-runtime";
      import { Retry } from "weftwork-runtime/aspects";
      ${BANK["src/main.ts"].replace("weftwork/", "weftwork-runtime/")}
      assertWoven();
      let tries = 0;
      class Flaky {
        @Retry({ attempts: 2 }) fetch() { if (++tries < 2) throw new Error(); return tries; }
      }
      console.log(new Flaky().fetch());`,
  });
  succeed(it.sh("npm install --prefer-offline && npx weftwork init"));
  const written = JSON.parse(fs.readFileSync(path.join(it.folder, "weftwork.config.json"), "utf8"));
  expect(written.runtime).toBe("weftwork-runtime");
  it.write({ "weftwork.config.json": traced("execution(* deposit(..))", { runtime: written.runtime }) });
  succeed(it.sh("npx weftwork check --strict"));
  for (const compiler of ["swc", "babel"])
    succeed(it.sh(`npx weftwork build src --out-dir ${compiler} --compiler ${compiler}`));

  it.write({
    "src/both.ts":
      'import { configure } from "weftwork/aspects";\nconfigure({ policies: { default: () => true } });\nconsole.log(new (await import("./bank.js")).Account().close());',
  });
  expect(succeed(it.sh("npx weftwork run src/both.ts"))).toBe("UNGUARDED\n");
  expect(succeed(it.sh("npx weftwork check"))).toContain(
    "src/both.ts:1: This imports weftwork, and woven code imports weftwork-runtime.",
  );

  succeed(it.sh("npm prune --omit=dev"));
  for (const compiler of ["swc", "babel"])
    expect(it.sh(`node ${compiler}/main.js`)).toEqual({ status: 0, stdout: `${BANK_PRINTS}2\n`, stderr: "" });
  expect(succeed(it.sh("find node_modules -name package.json"))).toBe("node_modules/weftwork-runtime/package.json\n");
  expect(parseInt(succeed(it.sh("du -sk node_modules")))).toBeLessThan(1464);
});
