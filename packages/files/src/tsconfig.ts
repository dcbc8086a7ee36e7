import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import type * as Tsconfig from "get-tsconfig";
import { isFile } from "./files.js";
import { lazy } from "./lazy.js";
import { ancestors, isDependency, isInside, toPosix } from "./paths.js";
import { remember } from "./snapshot.js";

const library = lazy<typeof Tsconfig>("get-tsconfig");

/** A dependency's own does not count: it is for building that package, and often extends one that is not installed. */
export function tsconfigFor(file: string): Tsconfig.TsConfigResult | undefined {
  const start = path.dirname(file);
  const nearest = remember(tsconfigFor, start, () =>
    ancestors(start)
      .map((folder) => path.join(folder, "tsconfig.json"))
      .find(isFile),
  );
  if (!nearest || isDependency(file)) return undefined;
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

function read(file: string): Tsconfig.TsConfigResult {
  return remember(library, file, () => ({ path: file, config: library().parseTsconfig(file) }));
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
