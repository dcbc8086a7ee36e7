// What an ES module imports passes no hook, where `require` loads that module. So those imports are required first, in
// the order in which they would run. Node then finds them loaded, and woven.
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { WeftworkError, outlineOf } from "@weftwork/engine";
import { isDependency, isSourceFile, readIfPresent } from "@weftwork/files";
import { resolveImport } from "@weftwork/modules";
import { formatOf } from "@weftwork/transform";
import { driverOf, type Program } from "./program.js";
import { spelledFrom } from "./spelling.js";
import { say } from "./verdict.js";

/** By file: what it imports before it runs. */
const graph = new Map<string, string[]>();
/** The modules whose imports are being required. */
const waiting = new Set<string>();
const reported = new Set<string>();

/** The imports of `file`, up to the last that leads to something to weave. `code` is what Node will be given. */
export function importsToRequire(file: string, code: string, program: Program): string[] {
  const driver = driverOf(program);
  const isForeign = (it: string): boolean => isDependency(it) && !driver.project(it).includes(it);
  const importsOf = (it: string, text?: string): string[] => {
    if (!graph.has(it))
      graph.set(it, isForeign(it) ? [] : readImports(it, text ?? readIfPresent(it)?.toString() ?? ""));
    return graph.get(it) ?? [];
  };
  const reachedFrom = (start: string): Set<string> => {
    const reached = new Set([start]);
    for (const it of reached) importsOf(it).forEach((next) => reached.add(next));
    return reached;
  };
  const needsWeaving = (it: string): boolean =>
    isSourceFile(it) && !isForeign(it) && !!driver.project(it).interest(it, readIfPresent(it)?.toString() ?? "");

  const imports = importsOf(file, code).map((it): [string, Set<string>] => [it, reachedFrom(it)]);
  // A module in a cycle cannot be loaded before the one that imports it, and nothing may overtake it.
  const cycle = imports.findIndex(([, reached]) => [file, ...waiting].some((it) => reached.has(it)));
  const [free, tied] = cycle < 0 ? [imports, []] : [imports.slice(0, cycle), imports.slice(cycle)];
  const isLoaded = (it: string): boolean =>
    it === file || waiting.has(it) || free.some(([, reached]) => reached.has(it));
  for (const it of new Set(tied.flatMap(([, reached]) => [...reached]))) {
    if (isLoaded(it) || reported.has(it) || !needsWeaving(it)) continue;
    // CommonJS goes through `require` all the same.
    if (formatOf(it, readIfPresent(it)?.toString() ?? "") === "commonjs") continue;
    reported.add(it);
    const project = driver.project(it);
    const why = `require() loads ${project.pathOf(file)}, whose imports have a cycle and so pass no hook`;
    say(driver.unwoven(it, why, "Load that module with import, or break the cycle."));
  }
  return free.slice(0, free.findLastIndex(([, reached]) => [...reached].some(needsWeaving)) + 1).map(([it]) => it);
}

export function requireFirst(file: string, imports: string[]): void {
  waiting.add(file);
  try {
    for (const it of imports) createRequire(file)(it);
  } finally {
    waiting.delete(file);
  }
}

/** None for what is not an ES module. */
function readImports(file: string, source: string): string[] {
  if (!/\.m?js$/.test(file) || !/\b(import|export)\b/.test(source)) return [];
  try {
    return outlineOf(file, source)
      .requests.flatMap((specifier) => (!isBuiltin(specifier) && resolveImport(specifier, file, "import").file) || [])
      .map((imported) => spelledFrom(path.dirname(file), imported));
  } catch (error) {
    // Node reports it.
    if (error instanceof WeftworkError) return [];
    throw error;
  }
}
