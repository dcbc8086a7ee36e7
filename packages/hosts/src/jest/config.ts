// Reads the parts of Jest's config that lie in other files: its preset, and projects that it names by path.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { WeftworkError, parseConfig } from "@weftwork/engine";
import { isFile, isOnOtherDrive, pathFrom, readIfPresent } from "@weftwork/files";
import type { createJiti } from "jiti";
import { globSync, isDynamicPattern } from "tinyglobby";

/** The parts of Jest's config that are read or changed. */
export interface JestConfig {
  rootDir?: string;
  preset?: string;
  transform?: Record<string, string | [string, object]>;
  transformIgnorePatterns?: string[];
  unmockedModulePathPatterns?: string[];
  dependencyExtractor?: string;
  projects?: (string | JestConfig)[];
}

/** In the order in which Jest tries them. */
const CONFIG_NAMES = ["js", "ts", "mjs", "mts", "cjs", "cts", "json"].map((extension) => `jest.config.${extension}`);
const PRESET_NAMES = ["json", "js", "cjs", "mjs"].map((extension) => `jest-preset.${extension}`);

/** The folder of the config that is being loaded, where its `rootDir` starts. Jest does not tell it. */
export function configFolder(): string {
  const [, caller] =
    /(?:\(|at (?:async )?)((?:file:|\/|\w:\\|\\\\)[^\n]*[\\/][\w.-]*jest[\w.-]*\.config[\w.-]*)(?:\?[^:]*)?:\d/.exec(
      new Error().stack ?? "",
    ) ?? [];
  if (caller) return path.dirname(caller.startsWith("file:") ? fileURLToPath(caller) : caller);
  const args = process.argv.flatMap((arg) =>
    arg.startsWith("--config=") ? ["--config", arg.slice("--config=".length)] : [arg],
  );
  const named = args.find((arg, n) => ["--config", "-c"].includes(args[n - 1] ?? "") && isFile(arg));
  return named ? path.dirname(path.resolve(named)) : process.cwd();
}

export function rootOf({ rootDir = "." }: JestConfig, folder: string): string {
  return path.resolve(folder, rootDir.replace("<rootDir>", "."));
}

export function presetOf(preset: string, rootDir: string): JestConfig {
  const name = preset.replace("<rootDir>", rootDir);
  const { resolve } = createRequire(path.join(rootDir, "package.json"));
  const isPath = name.startsWith(".") || path.isAbsolute(name);
  for (const candidate of [
    ...PRESET_NAMES.map((file) => `${name}/${file}`),
    `${name}/jest-preset`,
    ...(isPath ? [name] : []),
  ]) {
    let file: string;
    try {
      file = resolve(candidate);
    } catch {
      continue;
    }
    return exportOf(file) as JestConfig;
  }
  throw WeftworkError.at(
    "host-setup",
    "Jest's config",
    `The preset ${preset} cannot be found from ${rootDir}, so its transformers cannot be woven.`,
    'Install it, or set "rootDir" to the folder that it is found from.',
  );
}

/** Each as an object. One that was named by a path has its `rootDir`. */
export function projectsOf(
  projects: (string | JestConfig)[],
  rootDir: string,
  root: JestConfig,
): (JestConfig | Promise<JestConfig>)[] {
  const read = (place: string): ReturnType<typeof readProject> =>
    // The root may be a project itself, and its file is still being loaded.
    place === rootDir || (path.dirname(place) === rootDir && CONFIG_NAMES.includes(path.basename(place)))
      ? [asProject(root, rootDir)]
      : readProject(place);
  return projects.flatMap((project) =>
    typeof project === "string" ? placesOf(project, rootDir).flatMap(read) : [project],
  );
}

/** The absolute paths that a path or a glob stands for. */
function placesOf(project: string, rootDir: string): string[] {
  const absolute = path.resolve(rootDir, project.replace("<rootDir>", "."));
  const cwd = isOnOtherDrive(absolute, rootDir) ? path.parse(absolute).root : rootDir;
  const pattern = pathFrom(cwd, absolute) || ".";
  const found = isDynamicPattern(pattern)
    ? globSync(pattern, { cwd, onlyFiles: false, expandDirectories: false }).sort()
    : [pattern];
  return found.map((it) => path.resolve(cwd, it));
}

/** Nothing for a file that is no config, as a glob may find a README. */
function readProject(place: string): [JestConfig | Promise<JestConfig>] | [] {
  const stats = fs.statSync(place, { throwIfNoEntry: false });
  if (!stats)
    throw WeftworkError.at(
      "host-setup",
      "Jest's config",
      `There is no project at ${place}.`,
      'Correct it under "projects".',
    );
  const file = stats.isFile()
    ? place
    : [...CONFIG_NAMES, "package.json"].map((it) => path.join(place, it)).find(isFile);
  if (!file || !/\.([cm]?[jt]s|json)$/.test(file)) return stats.isFile() ? [] : [{ rootDir: place }];

  const placed = (config: JestConfig = {}): JestConfig => asProject(config, rootOf(config, path.dirname(file)));
  const exported = exportOf(file);
  if (path.basename(file) === "package.json") return [placed((exported as { jest?: JestConfig }).jest)];
  const config = (typeof exported === "function" ? exported() : exported) as JestConfig | Promise<JestConfig>;
  return [config instanceof Promise ? config.then(placed) : placed(config)];
}

/** Jest does not follow the projects of a project. */
function asProject(config: JestConfig, rootDir: string): JestConfig {
  return { ...Object.fromEntries(Object.entries(config).filter(([key]) => key !== "projects")), rootDir };
}

function exportOf(file: string): unknown {
  if (file.endsWith(".json")) return parseConfig(file, readIfPresent(file) ?? "").value;
  const load = createRequire(import.meta.url);
  const exports: unknown = /ts$/.test(file)
    ? (load("jiti") as { createJiti: typeof createJiti }).createJiti(file, { fsCache: false, interopDefault: false })(
        file,
      )
    : load(file);
  return (exports as { default?: unknown }).default ?? exports;
}
