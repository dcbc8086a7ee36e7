// Builds that have several environments, passes or bundlers.
import { describe, expect, test } from "vitest";
import { GUARD, PAY, guarded, main } from "../support/guarded.js";
import { succeed } from "../support/project.js";
import { example } from "./support.js";

function setUp(files) {
  const it = example(undefined, { "package.json": { type: "module" }, ...files });
  const printed = (line) => {
    const { status, stdout, stderr } = it.sh(line);
    expect(status, stderr).toBe(0);
    return stdout + stderr;
  };
  return { ...it, printed };
}

const viteConfig = (options) =>
  `import weftwork from "weftwork/vite"; export default { logLevel: "warn", plugins: [weftwork()], ${options} };`;

describe("advice is judged once, by what all passes wove", () => {
  const advice = ["pay", "view", "unused", "missing"].map((name) => ({
    before: `execution(* ${name}(..))`,
    use: "guard",
  }));
  const FILES = guarded(
    {
      "src/client.js": "function view() {}\nconsole.log(view);",
      "src/unused.js": "export function unused() {}",
    },
    { advice },
  );
  const findings = (printed) =>
    [...printed.matchAll(/matches nothing(.*?): before execution\(\* (\w+)/g)].map(([, where, name]) => name + where);
  const CLIENT = '{ rollupOptions: { input: "src/client.js" } }';
  const webpackLike = (name, from) => ({
    "build.js": `import bundler from "${from}"; import weftwork from "weftwork/${name}";
      const config = (name, mode) => ({ mode, entry: { [name]: \`./src/\${name}.js\` }, plugins: [weftwork()] });
      bundler([config("client", "development"), { ...config("main", "none"), target: "node" }], (error, stats) =>
        console.log(error ?? stats.toString("errors-warnings")));`,
  });

  test.each([
    [
      "vite build --app",
      "vite build --app",
      {
        "vite.config.js": viteConfig(
          `environments: { client: { build: ${CLIENT} }, api: { build: { rollupOptions: { input: "src/main.js" } } } }`,
        ),
      },
    ],
    [
      "two calls of Vite, as frameworks make",
      "node build.js",
      {
        "vite.config.js": viteConfig(""),
        "build.js": `import { build } from "vite";
          await build({ build: ${CLIENT} });
          await build({ build: { ssr: "src/main.js" } });`,
      },
    ],
    ["a list of webpack configs", "node build.js", webpackLike("webpack", "webpack")],
    ["a list of Rspack configs", "node build.js", webpackLike("rspack", "@rspack/core")],
  ])("%s", (_, line, files) => {
    expect(findings(setUp({ ...FILES, ...files }).printed(line)).sort()).toEqual(["missing", "unused in this build"]);
  });

  test("but by the disk where each pass is a command of its own", () => {
    const build = "vite build && vite build --ssr src/main.js";
    const it = setUp({
      ...FILES,
      "package.json": { type: "module", scripts: { build } },
      "index.html": '<script type="module" src="/src/client.js"></script>',
      "vite.config.js": viteConfig(""),
    });
    expect(findings(it.printed(build))).toEqual(["missing", "missing"]);
  });

  test.each(["vite build", "vite build --ssr src/client.js"])("and a rule makes %s fail for what none wove", (line) => {
    const rules = { "unmatched-advice": "error" };
    const it = setUp({
      ...FILES,
      "weftwork.config.json": { include: ["src/**"], aspects: [GUARD], rules },
      "vite.config.js": viteConfig(`build: ${CLIENT}`),
    });
    expect(it.sh(line)).toMatchObject({ status: 1, stderr: expect.stringContaining("matches nothing in this build") });
  });
});

describe("a package that include names, in an environment of Vite that is not called ssr", () => {
  const files = (options) =>
    guarded(
      {
        "node_modules/billing/package.json": { name: "billing", type: "module", main: "index.js" },
        "node_modules/billing/index.js": PAY,
        "src/main.js": `const { pay } = await import("billing");\n${main().split("\n")[1]}`,
        "vite.config.js": viteConfig(`optimizeDeps: { exclude: ["billing"] },
          builder: { buildApp: (builder) => builder.build(builder.environments.api) },
          environments: { api: { build: { rollupOptions: { input: "src/main.js" } }, ${options} } }`),
        "serve.js": `import { createServer } from "vite";
          const server = await createServer({ server: { middlewareMode: true, ws: false, watch: null } });
          await server.environments.api.runner.import("/src/main.js");
          await server.close();`,
      },
      {},
      { include: ["src/**", "node_modules/billing/**"] },
    );

  test.each(["", "resolve: { external: true }"])("is woven, with {%s}", (options) => {
    const it = setUp(files(options));
    const refused = "refused node_modules/billing/index.js\n";
    expect([it.printed("node serve.js"), it.printed("vite build && node dist/main.js")]).toEqual([refused, refused]);
  });

  test("is named where the environment leaves it external", () => {
    const it = setUp(files('resolve: { external: ["billing"] }'));
    expect(it.printed("node serve.js")).toContain(
      'leaves billing external, unwoven, in the environment "api".\n  Remove it from environments.api.resolve.external.',
    );
    expect(it.printed("vite build")).toContain('"include" names billing, but this build leaves it out of the bundle');
  });

  test.each([
    ["noDiscovery: false", "List it in environments.api.optimizeDeps.exclude."],
    ['include: ["billing"], exclude: ["billing"]', "Move it from environments.api.optimizeDeps.include to"],
  ])("is named where the environment pre-bundles it, with %s", (options, remedy) => {
    expect(setUp(files(`optimizeDeps: { ${options} }`)).printed("node serve.js")).toContain(
      `pre-bundles billing, unwoven, in the environment "api".\n  ${remedy}`,
    );
  });
});

test.each([
  [".stage", false, "seems to be"],
  ["stage", false, "seems to be"],
  [".stage", true, "is"],
])("verify sees through a second bundler, from %s with source maps %s", (stage, sourcemap, verb) => {
  const it = setUp(
    guarded({
      // Rollup does not read the map of a file that it bundles.
      "build.js": `import { build } from "esbuild"; import { rollup } from "rollup"; import weftwork from "weftwork/esbuild";
        const plugins = process.argv[2] ? [weftwork()] : [];
        await build({ entryPoints: ["src/main.js"], bundle: true, format: "esm", outfile: "${stage}/server.js", sourcemap: ${sourcemap}, plugins });
        await (await rollup({ input: "${stage}/server.js" })).write({ file: "build/index.js", sourcemap: true });`,
    }),
  );
  expect(succeed(it.sh("node build.js woven && weftwork verify build --strict"))).toContain("1 place woven, 0 not.");
  expect(it.sh("node build.js && weftwork verify build")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`src/pay.js:1:17: execution(pay) ${verb} in build/index.js without its advice`),
  });
});

test("webpack's plugin says so if DefinePlugin keeps its definitions out of sight", () => {
  const it = setUp(
    guarded({
      "build.js": `import webpack from "webpack"; import weftwork from "weftwork/webpack";
        class DefinePlugin {
          #inner = new webpack.DefinePlugin({ "process.env.NODE_ENV": '"production"' });
          apply(compiler) { this.#inner.apply(compiler); }
        }
        webpack({ mode: "none", entry: "./src/main.js", plugins: [new DefinePlugin(), weftwork()] }, (error, stats) =>
          console.log(error ?? stats.toString("errors-warnings")));`,
    }),
  );
  expect(it.printed("node build.js")).toContain("does not show what DefinePlugin defines, so a NODE_ENV");
});
