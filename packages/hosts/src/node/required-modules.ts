// Where `require` loads an ES module, a Node with no `module.registerHooks` shows its imports to no hook. So those are
// required first, in the order in which they would run. Node then finds them loaded, and woven.
import Module, { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { WeftworkError, outlineOf } from "@weftwork/engine";
import { isDependency, isFile, isSourceFile, realPath, textIfPresent } from "@weftwork/files";
import { resolveImport } from "@weftwork/modules";
import type { Driver } from "@weftwork/project";
import { formatOf } from "@weftwork/transform";
import { driverOf, newDriver, type Program } from "./program.js";
import { spelledFrom } from "./spelling.js";
import { say } from "./verdict.js";

interface Import {
  file: string;
  /** Its URL has a query or a fragment. That makes a second module of the file, which `require` cannot load. */
  isCopy: boolean;
}

/** By file: what it imports before it runs. */
const graph = new Map<string, Import[]>();
/** The modules whose imports are being required. */
const waiting = new Set<string>();
/** The thread's own driver would say nothing of a copy, once it has woven the file itself. */
let driverForCopies: Driver | undefined;

/** The imports of `file`, up to the last that leads to something to weave. `code` is what Node will be given. */
export function importsToRequire(file: string, code: string, program: Program): string[] {
  if ("registerHooks" in Module) return [];
  const driver = driverOf(program);
  const imports = importsOf(driver, file, code).map((direct) => ({ ...direct, reached: reachedFrom(driver, direct) }));

  // A module in a cycle cannot be loaded before the one that imports it, and nothing may overtake it.
  const loading = new Set([file, ...waiting]);
  const cycle = imports.findIndex(({ reached }) => reached.some((module) => loading.has(module.file)));
  const free = cycle < 0 ? imports : imports.slice(0, cycle);
  const tied = imports.slice(free.length);
  const loaded = new Set([...loading, ...free.flatMap(({ reached }) => reached.map((module) => module.file))]);

  const name = (): string => driver.project(file).pathOf(file);
  for (const module of tied.flatMap(({ reached }) => reached)) {
    if (loaded.has(module.file)) continue;
    const why = `require() loads ${name()}, whose imports have a cycle and so pass no hook`;
    reportUnwoven(driver, module.file, why, "Load that module with import, or break the cycle.");
  }
  for (const module of imports.flatMap(({ reached }) => reached)) {
    if (!module.isCopy) continue;
    const why = `require() loads ${name()}, which leads to an import of it with a query or fragment that passes no hook`;
    driverForCopies ??= newDriver(program);
    reportUnwoven(
      driverForCopies,
      module.file,
      why,
      "Load that module with import, or take the query or fragment away.",
    );
  }

  const last = free.findLastIndex(({ reached }) => reached.some((module) => needsWeaving(driver, module.file)));
  const due = free.slice(0, last + 1).flatMap((direct) => (direct.isCopy ? importsBehind(driver, direct) : direct));
  return due.map((module) => module.file);
}

export function requireFirst(file: string, imports: string[]): void {
  waiting.add(file);
  try {
    for (const imported of imports) createRequire(file)(imported);
  } finally {
    waiting.delete(file);
  }
}

/** A copy cannot be required, but what it imports can. */
function importsBehind(driver: Driver, copy: Import, passed = new Set([copy.file])): Import[] {
  return importsOf(driver, copy.file).flatMap((module) => {
    if (!module.isCopy) return module;
    return passed.has(module.file) ? [] : importsBehind(driver, module, passed.add(module.file));
  });
}

function reportUnwoven(driver: Driver, file: string, why: string, remedy: string): void {
  // CommonJS goes through `require` all the same.
  if (needsWeaving(driver, file) && formatOf(file, textIfPresent(file) ?? "") === "module")
    say(driver.unwoven(file, why, remedy));
}

function needsWeaving(driver: Driver, file: string): boolean {
  if (!isSourceFile(file) || isForeign(driver, file)) return false;
  return driver.project(file).interest(file, textIfPresent(file) ?? "") !== undefined;
}

function isForeign(driver: Driver, file: string): boolean {
  return isDependency(file) && !driver.project(file).includes(file);
}

/** `start`, and all that it imports, directly or not. */
function reachedFrom(driver: Driver, start: Import): Import[] {
  const keyOf = ({ file, isCopy }: Import): string => `${isCopy} ${file}`;
  const reached = new Map([[keyOf(start), start]]);
  for (const { file } of reached.values()) {
    for (const next of importsOf(driver, file)) reached.set(keyOf(next), next);
  }
  return [...reached.values()];
}

function importsOf(driver: Driver, file: string, code?: string): Import[] {
  let imports = graph.get(file);
  if (!imports) {
    imports = isForeign(driver, file) ? [] : readImports(file, code ?? textIfPresent(file) ?? "");
    graph.set(file, imports);
  }
  return imports;
}

/** None for what is not an ES module. */
function readImports(file: string, source: string): Import[] {
  if (!/\.m?js$/.test(file) || !/\b(import|export)\b/.test(source)) return [];
  try {
    const imports = outlineOf(file, source).requests.flatMap((specifier) => resolve(specifier, file) ?? []);
    return imports.map((it) => ({ ...it, file: spelledFrom(path.dirname(file), it.file) }));
  } catch (error) {
    // Node reports it.
    if (error instanceof WeftworkError) return [];
    throw error;
  }
}

/** As Node resolves an import: a path is a URL, with escapes, a query and a fragment. */
function resolve(specifier: string, importer: string): Import | undefined {
  if (isBuiltin(specifier)) return undefined;
  if (/^(\.{0,2}\/|file:)/.test(specifier)) {
    const url = new URL(specifier, pathToFileURL(importer));
    const file = fileURLToPath(url);
    return isFile(file) ? { file: realPath(file), isCopy: url.search + url.hash !== "" } : undefined;
  }
  const { file } = resolveImport(specifier, importer, "import");
  return file === undefined ? undefined : { file, isCopy: false };
}
