// A host is given a filter only where it cannot hide a file that has advice.
import { describe, expect, test } from "vitest";
import { succeed } from "../support/project.js";
import { example } from "./support.js";

const PLAIN = Array.from({ length: 8 }, (_, n) => `plain${n}`);
const pay = (annotation) => `${annotation} export function pay() {\n  return "UNGUARDED";\n}\n`;
const FILES = {
  "package.json": { type: "module" },
  "weftwork.config.json": { include: ["src/**"], aspects: ["weftwork/aspects"] },
  ...Object.fromEntries(PLAIN.map((name) => [`src/${name}.js`, "export {};"])),
  "src/pay.js": pay(""),
  "src/main.js": `${PLAIN.map((name) => `import "./${name}.js";`).join("\n")}
    import { configure } from "weftwork/aspects";
    import { pay } from "./pay.js";
    configure({ policies: { default: () => false } });
    try {
      console.log(pay());
    } catch (error) {
      console.log(error.name);
    }`,
};
const GUARDED = JSON.stringify(pay("/** @Authorize */"));

/** Each defines `build(plugins)`, and `counted`, a plugin that notes each file that it is shown. */
const ROLLUP_LIKE = `const counted = weftwork();
  const { handler } = counted.transform;
  counted.transform.handler = function (code, id) { shown.push(id); return handler.call(this, code, id); };
  const supplying = { name: "supplying", load: (id) => (id.endsWith("pay.js") ? ${GUARDED} : null) };
  const writing = { name: "writing", buildStart: addGuard };`;
const HOSTS = {
  esbuild: `import esbuild from "esbuild";
    const options = { entryPoints: ["src/main.js"], bundle: true, platform: "node", outfile: "dist/main.cjs" };
    const build = (plugins) => esbuild.build({ ...options, plugins });
    const own = weftwork();
    const noting = (callback) => (file) => (shown.push(file.path), callback(file));
    const setup = (host) => own.setup({ ...host, onLoad: (filter, callback) => host.onLoad(filter, noting(callback)) });
    const counted = { ...own, setup };
    const writing = { name: "writing", setup: (host) => host.onStart(addGuard) };`,
  rolldown: `import * as rolldown from "rolldown";
    const [options, output] = [{ input: "src/main.js", platform: "node" }, { file: "dist/main.cjs", format: "cjs" }];
    const build = (plugins) => rolldown.build({ ...options, plugins, output });
    ${ROLLUP_LIKE}`,
  vite: `import * as vite from "vite";
    const lib = { entry: "src/main.js", formats: ["cjs"], fileName: "main" };
    const build = (plugins, more) => vite.build({ logLevel: "warn", plugins, build: { lib, ...more } });
    ${ROLLUP_LIKE}`,
};

/** Gives what the script printed, and then the built program. */
function afterBuilding(host, script, files = {}) {
  const it = example(undefined, {
    ...FILES,
    ...files,
    "build.js": `import fs from "node:fs";
      import path from "node:path";
      import weftwork from "weftwork/${host}";
      const shown = [];
      const addGuard = () => fs.writeFileSync("src/pay.js", ${GUARDED});
      ${HOSTS[host]}
      ${script}`,
  });
  return succeed(it.sh("node build.js 2>&1 && node dist/main.cjs"));
}

describe.each(Object.keys(HOSTS))("%s", (host) => {
  test("shows the plugin only the sources that it weaves", () => {
    const script = `addGuard();
      await build([counted]);
      console.log(shown.filter((it) => it.startsWith(path.resolve("src"))).map((it) => path.basename(it)).sort().join());`;
    expect(afterBuilding(host, script)).toBe("main.js,pay.js\nAuthorizationError\n");
  });

  test("weaves a guard that is added between two builds with one plugin", () => {
    const script = "await build([counted]);\naddGuard();\nawait build([counted]);";
    expect(afterBuilding(host, script)).toBe("AuthorizationError\n");
  });

  test("warns of advice that matches only outside the build, where all that it was shown has another config", () => {
    const advice = [{ before: "execution(* unused(..))", use: "see" }];
    const files = {
      "weftwork.config.json": { include: ["src/**"], aspects: [{ module: "./see.js", advice }] },
      "see.js": "export function see() {}",
      "src/unused.js": "export function unused() {}",
      "src/main.js": 'import "../other/index.js";',
      "other/weftwork.config.json": { aspects: [] },
      "other/index.js": "console.log(1);",
    };
    expect(afterBuilding(host, "await build([weftwork()]);", files)).toContain('"see" matches nothing in this build');
  });

  test.each([140, 600])("builds sources whose folder has a path of about %i characters", (length) => {
    const folder = "deep/".repeat((length - 80) / 5);
    const moved = Object.entries(FILES).map(([name, text]) => [name.replace("src/", `src/${folder}`), text]);
    const files = {
      ...Object.fromEntries(moved),
      "weftwork.config.json": { include: [`src/${folder}**`], aspects: ["weftwork/aspects"] },
      [`src/${folder}pay.js`]: JSON.parse(GUARDED),
      "src/main.js": `import "./${folder}main.js";`,
    };
    expect(afterBuilding(host, "await build([weftwork()]);", files)).toBe("AuthorizationError\n");
  });

  test("weaves a guard that another plugin writes as the build starts", () => {
    expect(afterBuilding(host, "await build([weftwork(), writing]);")).toBe("AuthorizationError\n");
  });
});

test.each([
  ["rolldown", "await build([weftwork(), supplying]);"],
  ["rolldown", "await build([Promise.resolve([weftwork(), supplying])]);"],
  [
    "rolldown",
    "await build([weftwork(), { name: 'adding', options: (it) => ({ ...it, plugins: [it.plugins, supplying] }) }]);",
  ],
  [
    "vite",
    "await build([weftwork(), { name: 'adding', options: (it) => ({ ...it, plugins: [supplying, it.plugins] }) }]);",
  ],
  ["vite", "await build([weftwork(), [Promise.resolve(supplying)]]);"],
  ["vite", "await build([weftwork()], { rollupOptions: { plugins: [supplying] } });"],
])("%s weaves a guard that is not on disk: %s", (host, script) => {
  expect(afterBuilding(host, script)).toBe("AuthorizationError\n");
});

test.each([
  [
    "esbuild",
    `const context = await esbuild.context({ ...options, plugins: [weftwork()] });
    await context.rebuild();
    addGuard();
    await context.rebuild();
    await context.dispose();`,
  ],
  [
    "rolldown",
    `const bundle = await rolldown.rolldown({ ...options, plugins: [weftwork()] });
    await bundle.write(output);
    addGuard();
    await bundle.write(output);`,
  ],
])("%s weaves a guard that is added between two runs of one build", (host, script) => {
  expect(afterBuilding(host, script)).toBe("AuthorizationError\n");
});

test.each([
  ["{ devMode: true }", /^woven$/m],
  ["{}", /"authorize" is not woven at execution\(pay\), as Rolldown was told to pass over this file/],
])("Rolldown's dev() with the experimental options %s loses no new guard in silence", (experimental, expected) => {
  const script = `import { dev } from "rolldown/experimental";
    let isEdited = false;
    const onOutput = (result) => {
      if (!isEdited) return;
      console.log(result instanceof Error ? result.message : fs.readFileSync("dev/main.js", "utf8").includes("weftwork/aspects/advice") && "woven");
      process.exit();
    };
    await build([]);
    const settings = { ...options, external: /^weftwork/, experimental: ${experimental}, plugins: [weftwork()] };
    const engine = await dev(settings, { dir: "dev" }, { rebuildStrategy: "always", onOutput });
    await engine.run();
    setInterval(async () => {
      isEdited = true;
      addGuard();
      await engine.ensureLatestBuildOutput();
    }, 500);`;
  expect(afterBuilding("rolldown", script, { "src/main.js": 'import { pay } from "./pay.js";\npay();' })).toMatch(
    expected,
  );
});

test("esbuild leaves a file that is not woven to a later plugin, however that asks for it", () => {
  const script = `const register = (host) => host.onLoad({ filter: /plain0/ }, () => ({ contents: 'console.log("later");' }));
    for (const freeze of [Object, Object.freeze]) {
      await build([weftwork(), freeze({ name: "later", setup: (host) => register(host) })]);
      console.log(fs.readFileSync("dist/main.cjs", "utf8").includes("later"));
    }`;
  const files = { "src/plain0.js": "/** @Authorise */ export function unguarded() {}" };
  expect(afterBuilding("esbuild", script, files).match(/^(true|false)$/gm)).toEqual(["true", "true"]);
});
