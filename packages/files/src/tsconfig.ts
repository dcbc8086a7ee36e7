import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import type * as Tsconfig from "get-tsconfig";
import { isFile, isTypeScript } from "./files.js";
import { lazy } from "./lazy.js";
import { ancestors, isDependency, isInside, toPosix } from "./paths.js";
import { remember } from "./snapshot.js";

const library = lazy<typeof Tsconfig>("get-tsconfig");

const RESOLUTION_OPTIONS = ["baseUrl", "paths", "customConditions"];

/**
 * The nearest tsconfig.json, or jsconfig.json with aliases. A TypeScript file takes the second only where there is none of the first.
 * A dependency's own does not count: it is for building that package, and often extends one that is not installed.
 */
export function tsconfigFor(file: string): Tsconfig.TsConfigResult | undefined {
  const start = path.dirname(file);
  const candidates = remember(tsconfigFor, start, () =>
    ancestors(start)
      .flatMap((folder) => [path.join(folder, "tsconfig.json"), path.join(folder, "jsconfig.json")])
      .filter(isFile),
  );
  if (isDependency(file)) return undefined;
  const tsconfig = candidates.find((it) => !isJsconfig(it));
  const nearest = (isTypeScript(file) && tsconfig) || candidates.find((it) => it === tsconfig || hasAliases(it));
  if (!nearest) return undefined;
  try {
    const own = read(nearest);
    return own.config.references?.length ? (projectsOf(own).find((it) => has(it, file)) ?? own) : own;
  } catch (error) {
    const cause = `The tsconfig.json that applies to this file cannot be read: ${(error as Error).message}`;
    throw WeftworkError.at(
      "host-setup",
      path.relative(process.cwd(), file),
      cause,
      "Fix it, or install what it extends.",
    );
  }
}

function isJsconfig(file: string): boolean {
  return path.basename(file) === "jsconfig.json";
}

/** One that cannot be read has none. No compiler needs it, and it often extends a file that a framework has yet to write. */
function hasAliases(jsconfig: string): boolean {
  return remember(hasAliases, jsconfig, () => {
    try {
      const { paths, baseUrl } = read(jsconfig).config.compilerOptions ?? {};
      return paths !== undefined || baseUrl !== undefined;
    } catch {
      return false;
    }
  });
}

function read(file: string): Tsconfig.TsConfigResult {
  return remember(library, file, () => {
    const config = library().parseTsconfig(file);
    return { path: file, config: isJsconfig(file) ? withOnlyResolution(config) : config };
  });
}

/** A jsconfig.json is written for an editor. It tells where imports lead, and not how to compile. */
function withOnlyResolution(config: Tsconfig.TsConfigJsonResolved): Tsconfig.TsConfigJsonResolved {
  const compilerOptions = { ...config.compilerOptions };
  for (const key of Object.keys(compilerOptions)) {
    if (!RESOLUTION_OPTIONS.includes(key)) Reflect.deleteProperty(compilerOptions, key);
  }
  return { ...config, compilerOptions };
}

/** It, and those that it references. Vite's templates keep all their options in the latter. */
function projectsOf(tsconfig: Tsconfig.TsConfigResult): Tsconfig.TsConfigResult[] {
  return remember(projectsOf, tsconfig.path, () => {
    const all = new Map([[tsconfig.path, tsconfig]]);
    for (const { path: own, config } of all.values())
      for (const { path: written } of config.references ?? []) {
        const file = [path.resolve(own, "..", written, "tsconfig.json"), path.resolve(own, "..", written)].find(isFile);
        if (file && !all.has(file)) all.set(file, read(file));
      }
    return [...all.values()];
  });
}

/** A file that is no TypeScript counts where one of its name would. */
function has(tsconfig: Tsconfig.TsConfigResult, file: string): boolean {
  const matches = remember(has, tsconfig.path, () => library().createFilesMatcher(tsconfig));
  return [file, `${file}.ts`].some((it) => matches(toPosix(it)) !== undefined);
}

/** The source that tsc compiled a file of the project's from. Its declarations have no decorators, and may have no comments. */
export function sourceOfOutput(file: string): string | undefined {
  const [, stem, kind = ""] = /^(.*?)\.(?:d\.([cm]?)ts|[cm]?js)$/.exec(file) ?? [];
  const nearest = stem === undefined ? undefined : tsconfigFor(file);
  for (const { path: own, config } of nearest ? projectsOf(nearest) : []) {
    const { outDir, declarationDir = outDir, rootDir } = config.compilerOptions ?? {};
    const folders = [declarationDir, outDir].flatMap((it) => (it ? [path.resolve(own, "..", it)] : []));
    const inside = folders.flatMap((it) => (isInside(file, it) ? [path.relative(it, stem ?? "")] : []))[0];
    const roots = inside === undefined ? [] : rootDir ? [rootDir] : [".", "src"];
    const found = roots
      .flatMap((root) => [`.${kind}ts`, ".tsx"].map((end) => path.resolve(own, "..", root, inside + end)))
      .find(isFile);
    if (found) return found;
  }
  return undefined;
}

/** What its `paths` make of a specifier. */
export function aliasesOf(tsconfig: Tsconfig.TsConfigResult, specifier: string): string[] {
  return remember(aliasesOf, tsconfig.path, () => library().createPathsMatcher(tsconfig))?.(specifier) ?? [];
}
