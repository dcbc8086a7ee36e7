// Puts Weftwork between Jest and its transformers, whose caches would otherwise hide an edit of the config.
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Project } from "@weftwork/config";
import { isError } from "@weftwork/engine";
import { realPath } from "@weftwork/files";
import { Driver } from "@weftwork/project";
import type { Options } from "../options.js";
import { configFolder, presetOf, projectsOf, rootOf, type JestConfig } from "./config.js";
import { patternOfPath, sparing } from "./patterns.js";
import type { TransformerOptions } from "./transformer.js";
import { report } from "../report.js";

const JEST_DEFAULT = { "\\.[jt]sx?$": "babel-jest" };
const JEST_IGNORES = ["/node_modules/", "\\.pnp\\.[^\\/]+$"];
/** For the JavaScript that no other entry of `transform` takes. */
const PLAIN = "\\.[cm]?js$";

/** The warnings that this process has given. Jest can load one config several times. */
const reported = new Set<string>();

/** Wraps Jest's config: `export default withWeftwork(jestConfig)`. */
export function withWeftwork<Config extends object = object>(config?: Config, options: Options = {}): Config {
  const folder = configFolder();
  if (typeof config !== "function" && !(config instanceof Promise))
    return extend(config ?? {}, folder, options) as Config;
  return (async () =>
    extend(
      (await (typeof config === "function" ? (config as () => unknown)() : config)) as JestConfig,
      folder,
      options,
    )) as Config;
}

/** It is a promise only where a project's own config is one. Jest waits for it. */
function extend(config: JestConfig, folder: string, options: Options): JestConfig | Promise<JestConfig> {
  const rootDir = rootOf(config, folder);
  const own = withTransformers(config, rootDir, options);
  if (!config.projects) return own;
  const projects = projectsOf(config.projects, rootDir, config).map((project) =>
    project instanceof Promise ? project.then((it) => extend(it, rootDir, options)) : extend(project, rootDir, options),
  );
  return projects.some((project) => project instanceof Promise)
    ? Promise.all(projects).then((all) => ({ ...own, projects: all }))
    : { ...own, projects: projects as JestConfig[] };
}

function withTransformers(config: JestConfig, rootDir: string, options: Options): JestConfig {
  const beside = (name: string): string => path.join(path.dirname(fileURLToPath(import.meta.url)), name);
  const ours = beside("jest-transformer.cjs");
  if (Object.values(config.transform ?? {}).some((entry) => entry[0] === ours)) return config;

  const driver = new Driver(options, { cwd: rootDir });
  // Jest's workers load only what each test needs, so the disk decides what matches nothing.
  const found = driver.verdict({}).filter((it) => isError(it) || !reported.has(it.message));
  for (const { message } of found) reported.add(message);
  report(found);

  const preset = config.preset ? presetOf(config.preset, rootDir) : {};
  // As in Jest, the config's own entries come first, and win.
  const given =
    config.transform || preset.transform
      ? { ...config.transform, ...preset.transform, ...config.transform }
      : JEST_DEFAULT;
  const wrap = ([pattern, entry]: [string, string | [string, object] | undefined]): [
    string,
    [string, TransformerOptions],
  ] => {
    const [transformer, transformerOptions = {}] = Array.isArray(entry) ? entry : [entry];
    return [pattern, [ours, { transformer, transformerOptions, options }]];
  };
  const packages = driver.validProject()?.includedPackages() ?? [];
  const ignored = config.transformIgnorePatterns ?? preset.transformIgnorePatterns ?? JEST_IGNORES;
  return {
    dependencyExtractor: preset.dependencyExtractor ?? beside("jest-dependencies.cjs"),
    ...config,
    ...(packages.length > 0 && { transformIgnorePatterns: ignored.map((it) => sparing(packages, it)) }),
    // Under `automock`, Jest is to mock what the source imports, and not what weaving adds.
    unmockedModulePathPatterns: [
      ...(config.unmockedModulePathPatterns ?? preset.unmockedModulePathPatterns ?? []),
      ...addedImports(driver.validProject(), beside("")),
    ],
    transform: Object.fromEntries(
      [...Object.entries(given), ...(PLAIN in given ? [] : [[PLAIN, undefined] as [string, undefined]])].map(wrap),
    ),
  };
}

/** Patterns for the runtime's files and those of the aspects. */
function addedImports(project: Project | undefined, ownFolder: string): string[] {
  const packages = (project?.config.modules ?? []).flatMap(
    ({ specifier }) => /^(@[^/]+\/)?\w[^/]*/.exec(specifier)?.[0] ?? [],
  );
  const folders = ["weftwork-runtime", ...packages].map((name) => `/node_modules/${name}/`);
  // Jest knows a file by its real path, which has a drive's letter in upper case.
  const files = [...(project?.moduleFiles().values() ?? [])].map(realPath);
  return [`${realPath(ownFolder)}/`, ...folders, ...files].map(patternOfPath);
}
