import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import type * as Tsconfig from "get-tsconfig";
import { ancestors, isDependency, isFile } from "./files.js";
import { lazy } from "./lazy.js";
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
    return remember(library, nearest, () => ({ path: nearest, config: library().parseTsconfig(nearest) }));
  } catch (error) {
    const cause = `The tsconfig.json that applies to this file cannot be read: ${(error as Error).message}`;
    throw WeftworkError.at(path.relative(process.cwd(), file), cause, "Fix it, or install what it extends.");
  }
}

/** What its `paths` make of a specifier. */
export function aliasesOf(tsconfig: Tsconfig.TsConfigResult, specifier: string): string[] {
  return remember(aliasesOf, tsconfig.path, () => library().createPathsMatcher(tsconfig))?.(specifier) ?? [];
}
