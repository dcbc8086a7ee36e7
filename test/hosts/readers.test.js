// Tools that read code: they must find in woven code what they find in the source.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { example, openPage } from "./support.js";

const ASPECT = `export const observe = (jp) => void (globalThis.advised ??= []).push(jp.signature.name);
export const pass = (jp) => (observe(jp), jp.proceed());`;
const advising = (advice, module = "./aspect.js") => ({
  "package.json": { private: true, type: "module" },
  "aspect.js": ASPECT,
  "weftwork.config.json": { include: ["src/**"], aspects: [{ module, advice }] },
});

test.each(["@vitejs/plugin-react", "@vitejs/plugin-react-swc"])("Fast Refresh with %s, in Chromium", async (plugin) => {
  const whens = ["before", "after", "afterReturning", "afterThrowing", "around"];
  const component = (when) => `export function With_${when}({ onMount }) {
    const [mount] = useState(onMount);
    /* more hooks */
    return <i>old {mount};</i>;
  }`;
  const it = example(undefined, {
    ...advising(
      whens.map((it) => ({ [it]: `execution(* With_${it}(..))`, use: it === "around" ? "pass" : "observe" })),
    ),
    "vite.config.js": `import react from "${plugin}";
      import weftwork from "weftwork/vite";
      export default { plugins: [react(), weftwork()] };`,
    "index.html": '<main></main><script type="module" src="/main.jsx"></script>',
    "main.jsx": `import { createRoot } from "react-dom/client";
      import * as views from "./src/views.jsx";
      const counter = (count) => () => ++count;
      const all = Object.entries(views).map(([name, View]) => <View key={name} onMount={counter(0)} />);
      createRoot(document.querySelector("main")).render(all);`,
    "src/views.jsx": `import { useRef, useState } from "react";\n${whens.map(component).join("\n")}`,
  });
  const page = await openPage();
  await page.goto(await it.start("vite --host 127.0.0.1 --port 0").url());
  const shows = (text) => eventually(() => page.textContent("main")).toBe(text.repeat(whens.length));
  const replace = (from, to) => it.write({ "src/views.jsx": it.read("src/views.jsx").replaceAll(from, to) });
  await shows("old 1;");
  await page.evaluate("window.advised = []");
  replace("old", "new");
  await shows("new 1;");
  replace("/* more hooks */", "useRef();");
  await shows("new 2;");
  expect(new Set(await page.evaluate("window.advised")).size).toBe(4);
});

describe("what a bundler finds by its spelling", () => {
  const DEFINE = `{ "process.env.API_HOST": '"host"', "globalThis.APP.version": '"version"' }`;
  const webpackLike = (name, from) => `import bundler from "${from}";
    import weftwork from "weftwork/${name}";
    const { DefinePlugin, EnvironmentPlugin } = bundler;
    export default {
      mode: "none", entry: "./src/main.js", output: { publicPath: "/" },
      plugins: [weftwork(), new DefinePlugin(${DEFINE}), new EnvironmentPlugin({ REGION: "region" })],
    };`;
  const BUILDS = {
    vite: [
      "vite build",
      `import weftwork from "weftwork/vite";
      const region = { name: "replace", transform: (code) => code.replaceAll("process.env.REGION", '"region"') };
      const rollupOptions = { input: "src/main.js", output: { entryFileNames: "main.js" } };
      export default { plugins: [weftwork(), region], define: ${DEFINE}, build: { modulePreload: false, rollupOptions } };`,
    ],
    webpack: ["webpack", webpackLike("webpack", "webpack")],
    rspack: ["rspack build", webpackLike("rspack", "@rspack/core")],
  };

  test.each(Object.keys(BUILDS))(
    "%s replaces values and builds the worker, and other code is advised",
    async (name) => {
      const it = example(undefined, {
        ...advising([{ around: "get(* *) || call(new(..)) || call(* *(..))", use: "pass" }]),
        [`${name}.config.js`]: BUILDS[name][1],
        "src/job.js": 'postMessage("from the job");',
        "src/main.js": `const order = { total: 3 };
        new Worker(new URL("./job.js", import.meta.url), { type: "module" }).onmessage = ({ data }) => {
          document.title = [order.total, process.env.API_HOST, process.env.REGION, globalThis.APP.version, data].join();
        };`,
      });
      succeed(it.sh(BUILDS[name][0]));
      it.write({
        "dist/index.html": '<script type="module" src="/main.js"></script>',
        "preview.config.js": "export default {};",
      });
      const page = await openPage();
      await page.goto(await it.start("vite preview -c preview.config.js --host 127.0.0.1 --port 0").url());
      await eventually(() => page.title()).toBe("3,host,region,version,from the job");
      expect(await page.evaluate("advised")).toEqual(expect.arrayContaining(["total", "REGION"]));
    },
  );
});

test.each(["before", "after", "around"])(
  "Vitest finds fixtures, mocks and inline snapshots under %s advice",
  (when) => {
    const it = example(undefined, {
      ...advising([
        { [when]: "execution(* *(..)) || call(* *(..)) || local(*)", use: when === "around" ? "pass" : "observe" },
      ]),
      "vitest.config.js": 'import weftwork from "weftwork/vite";\nexport default { plugins: [weftwork()] };',
      "src/origin.js": 'export const origin = () => "real";',
      "src/port.test.js": `import { expect, test, vi } from "vitest";
      import { origin } from "./origin.js";
      vi.mock("./origin.js", () => ({ origin: () => "fake" }));
      async function host({ port }, use) { await use("host:" + port); }
      const extended = test.extend({ port: ({}, use) => use(80), host, async url({ host }, use) { await use("//" + host); } });
      const check = async ({ url }) => {
        expect([url, origin()]).toMatchInlineSnapshot();
        expect(globalThis.advised).toEqual(expect.arrayContaining(["origin", "use"]));
      };
      extended("has its fixtures", check);
      const setUp = () => {};
      extended.beforeEach(setUp);
      extended.for([1])("has them second", function row(_n, { port }) { expect(port).toBe(80); });`,
    });
    succeed(it.sh("vitest run"));
    expect(it.read("src/port.test.js")).toMatch(/toMatchInlineSnapshot\(`\s*\[\s*"\/\/host:80",\s*"fake"/);
  },
);

const jestConfig = (more) =>
  `module.exports = require("weftwork/jest").withWeftwork({ cacheDirectory: ".cache", ...${more} });`;
const COMMONJS = {
  "package.json": { private: true },
  "aspect.js": ASPECT.replaceAll("export const ", "exports.").replace("(observe", "(exports.observe"),
};

test.each(["babel-jest", "@swc/jest"])("%s hoists the same mocks, and automock spares what weaving adds", (name) => {
  const it = example(undefined, {
    ...advising([{ before: "execution(* twice(..)) || call(* *(..)) || local(*)", use: "observe" }]),
    ...COMMONJS,
    "jest.config.js": jestConfig(`{ automock: true, transform: { "\\\\.js$": "${name}" } }`),
    "babel.config.json": { presets: [["@babel/preset-env", { targets: { node: "current" } }]] },
    "src/twice.js": "export const twice = (n) => n * 2;",
    "src/clock.js": "export const now = () => 12;",
    "src/origin.js": 'export const origin = () => "real";',
    "src/all.test.js": `import { now } from "./clock";
      import { origin } from "./origin";
      import { twice } from "./twice";
      const FAKE = "fake";
      jest.unmock("./twice");
      jest.mock("./origin", () => ({ origin: () => FAKE }));
      test("it", () => {
        expect([twice(2), now(), origin()]).toEqual([4, undefined, "fake"]);
        expect(globalThis.advised).toEqual(expect.arrayContaining(["FAKE", "twice", "origin"]));
      });`,
  });
  expect(it.sh("jest -i").stderr).toContain("Tests:       1 passed");
});

describe("a host that checks types reports the errors of the unwoven source, and no others", () => {
  const TYPED = {
    ...advising([{ around: "execution(* greeter(..)) || execution(* size(..))", use: "pass" }]),
    ...COMMONJS,
    "tsconfig.json": {
      compilerOptions: { strict: true, target: "es2022", module: "commonjs", types: [], declaration: true },
      include: ["src"],
    },
    "src/greeter.ts": 'export function greeter() {\n  return (name: string) => "hello " + name;\n}',
    "src/size.ts": "export function size(text: string) {\n  const wrong: number = text;\n  return wrong;\n}",
  };
  const errorsIn = ({ stdout, stderr }) => [
    ...new Set(
      [...stripVTControlCharacters(stdout + stderr).matchAll(/(\w+\.ts)[:(](\d+)[:,]\d+\)?[^]{0,20}?(TS\d+)/g)].map(
        (it) => it.slice(1).join(" "),
      ),
    ),
  ];

  test("ts-jest", () => {
    const using = (name, check) => `import { ${name} } from "./${name}";
      declare const test: any, expect: any, advised: string[];
      test("it", () => expect([${check}, advised]).toEqual(["hello you", ["greeter"]]));`;
    const it = example(undefined, {
      ...TYPED,
      "jest.config.js": jestConfig('{ transform: { "\\\\.ts$": "ts-jest" } }'),
      "src/first.test.ts": using("greeter", 'greeter()("you")'),
      "src/second.test.ts": using("greeter", 'greeter()("you")'),
      "src/size.test.ts": using("size", 'size("")'),
    });
    const result = it.sh("jest -i");
    expect(errorsIn(result)).toEqual(["size.ts 2 TS2322"]);
    expect(result.stderr).toContain("Test Suites: 1 failed, 2 passed");
  });

  test.each([
    ["webpack", "webpack"],
    ["rspack", "rspack build"],
  ])("ts-loader in %s", (name, command) => {
    const it = example(undefined, {
      ...TYPED,
      [`${name}.config.js`]: `module.exports = {
        mode: "development", target: "node", entry: "./src/main.ts", resolve: { extensions: [".ts", ".js"] },
        module: { rules: [{ test: /\\.ts$/, loader: "ts-loader" }] }, plugins: [require("weftwork/${name}")()],
      };`,
      "src/main.ts": `import { greeter } from "./greeter";
        import { size } from "./size";
        declare const advised: string[];
        console.log(greeter()("you"), size(""), advised);`,
    });
    const failed = it.sh(command);
    expect(failed.status).not.toBe(0);
    // In Rspack, ts-loader stops the build at a type error but cannot print it, beside any plugin.
    if (name === "webpack") expect(errorsIn(failed)).toEqual(["size.ts 2 TS2322"]);
    it.edit("src/size.ts", "= text;", "= text.length;");
    succeed(it.sh(command));
    expect(succeed(it.sh("node dist/main.js"))).toBe("hello you 0 [ 'greeter', 'size' ]\n");
    const declaration = fs
      .readdirSync(it.folder, { recursive: true })
      .find((file) => path.basename(file) === "greeter.d.ts");
    expect(it.read(declaration)).toContain("greeter(): (name: string) => string");
  });
});
