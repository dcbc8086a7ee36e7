// The tools that `weftwork init` knows, and the set-up that each needs.
import path from "node:path";
import { isFile, requirePackage, tsconfigFor } from "@weftwork/files";
import { angular, astro, bun, deno, nest, workerd } from "./hosts.js";
import {
  alsoRunsWithoutFile,
  callsOf,
  configsOf,
  entryOf,
  isCommonJs,
  modeOf,
  outputOf,
  scriptsWith,
  type Manifest,
} from "./layout.js";
import { babel, importLine, plugin, swc, wrapper, type Fit, type Step } from "./steps.js";

export type ToolStep = Step & { name: string };

interface Tool {
  name: string;
  /** Any of these in package.json shows it, and so does a config file. */
  packages: string[];
  /** The files that its set-up goes into. */
  configs(manifest: Manifest): string[];
  fit: (...given: Parameters<Fit>) => Step | Step[];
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
const babelConfigs: Tool["configs"] = (manifest) => configsOf(manifest, "babel", BABEL_CONFIGS);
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
    packages: ["@nestjs/core", "@nestjs/cli"],
    configs: () => [],
    fit: nest,
    covers: ["SWC", "webpack"],
  },
  {
    name: "Astro",
    packages: ["astro"],
    configs: named("astro", "mjs js ts mts"),
    fit: astro,
    covers: ["Vite", "esbuild", "Babel", "SWC"],
  },
  {
    name: "Angular",
    packages: [],
    configs: () => ["angular.json"].filter(isFile),
    fit: angular,
    covers: ["esbuild", "webpack", "Babel"],
  },
  {
    name: "React Native",
    packages: ["react-native", "expo", "metro"],
    configs: () => [],
    fit: (_, manifest) => [
      babel(babelConfigs(manifest)[0], manifest),
      wrapper("metro")(named("metro", "js cjs mjs")(manifest)[0], manifest),
    ],
    covers: ["Babel"],
  },
  {
    name: "Bun",
    packages: ["bun", "@types/bun", "bun-types"],
    configs: () => ["bunfig.toml", "bun.lock", "bun.lockb"].filter(isFile).slice(0, 1),
    fit: bun,
  },
  {
    name: "Deno",
    packages: ["deno"],
    configs: () => ["deno.json", "deno.jsonc"].filter(isFile).slice(0, 1),
    fit: deno,
  },
  {
    name: "Cloudflare Workers",
    packages: ["wrangler"],
    configs: () => ["wrangler.jsonc", "wrangler.json", "wrangler.toml"].filter(isFile).slice(0, 1),
    fit: workerd,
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
    configs: () => scriptsWith(/(from|require\(|import\()\s*["']esbuild["']/),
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
    configs: babelConfigs,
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
      const lacksFile = files.length === 0 || alsoRunsWithoutFile(manifest, name.toLowerCase(), files);
      return (lacksFile ? [undefined, ...files] : files).flatMap((file) =>
        [fit(file, manifest)].flat().map((step) => ({ name, ...step })),
      );
    });
  if (isFile("turbo.json")) return [...steps, turborepo(written)];
  // Bun may only be what installs the packages.
  const buildsNothing = ({ name }: ToolStep): boolean =>
    TEST_RUNNERS.includes(name) || (name === "Bun" && emitsWithTsc(manifest));
  return steps.every(buildsNothing) ? [...withoutTools(manifest), ...steps] : steps;
}

function emitsWithTsc(manifest: Manifest): boolean {
  return callsOf(manifest, "tsc").some((words) => !words.includes("--noEmit"));
}

function withoutTools(manifest: Manifest): ToolStep[] {
  const entry = entryOf(manifest);
  const setUp = `node --import weftwork/register ${entry ?? "FILE"}`;
  if (!emitsWithTsc(manifest)) return [{ name: "Node", place: "the command that starts your program", setUp }];
  const typescript = (name: string): { version?: string } | undefined =>
    requirePackage(`${name}/package.json`, path.resolve("package.json"));
  if (!(parseInt(typescript("typescript")?.version ?? "") >= 7) || typescript("@typescript/typescript6")) {
    const calls = callsOf(manifest, "tsc").filter((words) => !words.includes("--noEmit"));
    const setUp = [...new Set(calls.map((words) => ["weftwork tsc", ...words].join(" ")))].join("\n");
    return [{ name: "tsc", place: "the scripts in place of tsc, which does not weave", setUp }];
  }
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
export function nets(manifest: Manifest, runtime: string): Step[] {
  const entry = entryOf(manifest);
  const asRequire = entry !== undefined && isCommonJs(entry, manifest);
  const head = importLine("{ assertWoven }", runtime, asRequire);
  // A static site runs its frontmatter in the build, so its output has none to verify.
  if ("astro" in { ...manifest.dependencies, ...manifest.devDependencies })
    return [{ place: "In the frontmatter of a layout that every page has", setUp: `${head}\nassertWoven();` }];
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
