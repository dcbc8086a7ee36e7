// The tools that `weftwork init` knows, and the set-up that each needs.
import path from "node:path";
import { isFile, tsconfigFor } from "@weftwork/config";
import { callsOf, configsOf, entryOf, importersOf, isCommonJs, modeOf, outputOf, type Manifest } from "./layout.js";
import { babel, plugin, swc, wrapper, type Fit, type Step } from "./steps.js";

export type ToolStep = Step & { name: string };

interface Tool {
  name: string;
  /** Any of these in package.json shows it, and so does a config file. */
  packages: string[];
  /** The files that its set-up goes into. */
  configs(manifest: Manifest): string[];
  fit: Fit;
  /** This package shows that it is used on its own, and not only inside another tool. */
  command?: string;
  /** Tools that this one has inside it, or that must not weave as well. */
  covers?: string[];
}

/** `extensions` are in the order in which the tool tries them. */
function named(command: string, extensions: string): Tool["configs"] {
  return (manifest) =>
    configsOf(
      manifest,
      command,
      extensions.split(" ").map((end) => `${command}.config.${end}`),
    );
}

function bundler(name: string, packages: string[], extensions: string, covers: string[] = []): Tool {
  const id = name.toLowerCase();
  return {
    name,
    packages,
    configs: named(id, extensions),
    fit: plugin(id, `${id}.config.mjs`),
    covers: [...covers, "Babel", "SWC"],
  };
}

const SCRIPTS = "js mjs cjs ts mts cts";
const BABEL_CONFIGS = ["babel.config", ".babelrc"].flatMap((stem) =>
  ["", ".json", ".js", ".cjs", ".mjs", ".cts"].map((end) => stem + end),
);
const swcConfigs: Tool["configs"] = (manifest) => configsOf(manifest, "swc", [".swcrc"]);
const VITE = bundler("Vite", ["vite"], "js mjs ts cjs mts cts", ["Rollup", "Rolldown", "esbuild"]);

const TOOLS: Tool[] = [
  {
    name: "Next.js",
    packages: ["next"],
    configs: named("next", "js mjs ts mts"),
    fit: wrapper("next"),
    covers: ["webpack", "Babel", "SWC"],
  },
  {
    name: "NestJS",
    packages: ["@nestjs/core"],
    configs: () => [],
    fit(_, manifest) {
      const { place, setUp } = swc(swcConfigs(manifest)[0], manifest);
      return { place: `${place}, and build with \`nest build --builder swc\``, setUp };
    },
    covers: ["SWC", "webpack"],
  },
  VITE,
  {
    name: "Vitest",
    packages: ["vitest"],
    configs: named("vitest", "ts mts cts js mjs cjs"),
    fit: plugin("vite", "vitest.config.mjs"),
  },
  bundler("Rollup", ["rollup"], "mjs cjs ts js"),
  bundler("Rolldown", ["rolldown"], SCRIPTS),
  {
    ...bundler("esbuild", ["esbuild"], ""),
    configs: () => importersOf("esbuild"),
    fit: (file, manifest) =>
      file
        ? plugin("esbuild", "")(file, manifest)
        : {
            place: "a new build.mjs, and build with `node build.mjs`, as esbuild's command takes no plugins",
            setUp: `import { build } from "esbuild";
import weftwork from "weftwork/esbuild";
await build({ entryPoints: ["${entryOf(manifest) ?? "src/main.js"}"], bundle: true, platform: "node", format: "${manifest.type === "module" ? "esm" : "cjs"}", outdir: "${outputOf(manifest)}", sourcemap: true, plugins: [weftwork()] });`,
          },
  },
  bundler("webpack", ["webpack"], SCRIPTS),
  bundler("Rspack", ["@rspack/core", "@rspack/cli"], "js ts mjs mts cjs cts"),
  { name: "Jest", packages: ["jest"], configs: named("jest", "js ts mjs mts cjs cts json"), fit: wrapper("jest") },
  { name: "SWC", packages: ["@swc/core"], command: "@swc/cli", configs: swcConfigs, fit: swc },
  {
    name: "Babel",
    packages: ["@babel/core"],
    command: "@babel/cli",
    configs: (it) => configsOf(it, "babel", BABEL_CONFIGS),
    fit: babel,
  },
];

const TEST_RUNNERS = ["Jest", "Vitest"];

/** Of the working directory. `written` are the new config and aspect. A project that builds with nothing runs on Node. */
export function detectTools(manifest: Manifest, written: string[]): ToolStep[] {
  const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  const present = TOOLS.filter(
    (tool) =>
      tool.configs(manifest).length > 0 || dependencies.some((it) => it === tool.command || tool.packages.includes(it)),
  );
  const isCovered = ({ name, command = "", configs }: Tool): boolean =>
    // With no config of its own, Vitest reads Vite's.
    name === "Vitest"
      ? configs(manifest).length === 0 && present.includes(VITE)
      : !dependencies.includes(command) && present.some(({ covers }) => covers?.includes(name));
  const steps = present
    .filter((tool) => !isCovered(tool))
    .flatMap(({ name, configs, fit }) => {
      const files = configs(manifest);
      return (files.length > 0 ? files : [undefined]).map((file) => ({ name, ...fit(file, manifest) }));
    });
  if (isFile("turbo.json")) return [...steps, turborepo(written)];
  return steps.every(({ name }) => TEST_RUNNERS.includes(name)) ? [...withoutTools(manifest), ...steps] : steps;
}

function withoutTools(manifest: Manifest): ToolStep[] {
  const entry = entryOf(manifest);
  const setUp = `node --import weftwork/register ${entry ?? "FILE"}`;
  if (callsOf(manifest, "tsc").every((words) => words.includes("--noEmit")))
    return [{ name: "Node", place: "the command that starts your program", setUp }];
  const source = entry?.includes("/") ? entry.split("/")[0] : ".";
  const build = {
    name: "tsc",
    place: "the build script in place of tsc, which does not weave",
    setUp: `tsc --noEmit && weftwork build ${source} --out-dir ${outputOf(manifest)}`,
  };
  // With no type, the build would keep `import` as it is.
  const { module = "commonjs" } = tsconfigFor(path.resolve("package.json"))?.config.compilerOptions ?? {};
  const place = "package.json, as its first key, so that the output stays CommonJS";
  const needsType = !manifest.type && /^(commonjs|node)/i.test(module);
  return needsType ? [build, { name: "tsc", place, setUp: '"type": "commonjs",' }] : [build];
}

/** Turborepo's cache sees no file outside a task's own package. */
function turborepo([config = "weftwork.config.json", aspect]: string[]): ToolStep {
  const shared = [config, ...(aspect ? [`${path.posix.dirname(aspect)}/**`] : [])].map((glob) => `"${glob}"`);
  const place = "turbo.json, and add each package's own line as docs/setup.md has it";
  return { name: "Turborepo", place, setUp: `"globalDependencies": [${shared.join(", ")}]` };
}

/** What catches a build that did not weave. */
export function nets(manifest: Manifest): Step[] {
  const entry = entryOf(manifest);
  const asRequire = entry !== undefined && isCommonJs(entry, manifest);
  const head = asRequire ? 'const { assertWoven } = require("weftwork");' : 'import { assertWoven } from "weftwork";';
  const mode = modeOf(manifest);
  const verify = `weftwork verify ${outputOf(manifest)}${mode ? ` --mode ${mode}` : ""}`;
  return [
    { place: `At the top of ${entry ?? "the file that starts your program"}`, setUp: `${head}\nassertWoven();` },
    manifest.scripts?.postbuild
      ? { place: 'At the end of the "postbuild" script in package.json', setUp: `&& ${verify}` }
      : {
          place: 'First among the "scripts" of package.json, to run after "build"',
          setUp: `"postbuild": "${verify}",`,
        },
  ];
}
