// Tells a project's build output from its sources. A folder's name only raises the question, and the project answers it.
import path from "node:path";
import { WeftworkError, outlineOf } from "@weftwork/engine";
import {
  entriesOf,
  isComponent,
  isDeclarationFile,
  isFile,
  isInside,
  isSourceFile,
  isTypeScript,
  isWeavable,
  pathFrom,
  readText,
  realPath,
} from "@weftwork/files";
import { resolveImport } from "@weftwork/modules";
import { nodesOfSource, possibleSpecifiers, requestsIn } from "@weftwork/syntax";
import { isIgnored } from "./ignored.js";

/** The names that tools write to unless they are told otherwise. */
export const OUTPUT_NAMES = ["build", "coverage", "dist", "out"];

const NAMED_AS_OUTPUT = /^(?:build|out)(?=\/)|(?<=^|\/)(?:dist|coverage)(?=\/)/g;
/** Source maps, and Istanbul's reports. */
const MADE_BY_TOOLS = /\.[cm]?js\.map$|^(?:lcov-report|lcov\.info|coverage-final\.json|block-navigation\.js)$/;

/** `files` are all the source files under `root`. */
export function withoutOutput(root: string, files: string[]): string[] {
  const outputs = outputFolders(root, files);
  return outputs.length === 0 ? files : files.filter((file) => !outputs.some((folder) => isInside(file, folder)));
}

/** The folders under `root` that a tool has written. `files` are all the source files there. */
export function outputFolders(root: string, files: string[]): string[] {
  const candidates = new Map<string, string[]>();
  for (const file of files) {
    const name = pathFrom(root, file);
    for (const { 0: found, index } of name.matchAll(NAMED_AS_OUTPUT)) {
      const folder = path.join(root, name.slice(0, index) + found);
      if (!candidates.has(folder)) candidates.set(folder, []);
      candidates.get(folder)?.push(file);
    }
  }

  const outputs = new Set<string>();
  const doubtful = new Set<string>();
  for (const [folder, inside] of candidates) {
    const kind = kindOf(folder, inside, root);
    if (kind !== "source") outputs.add(folder);
    if (kind === "doubtful") doubtful.add(folder);
  }
  // A folder that turns out to hold sources may import from another.
  while (doubtful.size > 0) {
    const sources = files.filter((file) => ![...outputs].some((folder) => isInside(file, folder)));
    const imported = [...doubtful].find((folder) => sources.some((file) => importsFrom(file, folder)));
    if (!imported) break;
    doubtful.delete(imported);
    outputs.delete(imported);
  }
  return [...outputs];
}

/** A doubtful folder is output unless the sources import from it. `files` are those in it. */
function kindOf(folder: string, files: string[], root: string): "output" | "source" | "doubtful" {
  if (entriesOf(folder).some(({ name }) => MADE_BY_TOOLS.test(name))) return "output";
  const between = foldersUpToPackage(path.dirname(folder), root);
  // A pattern that is meant for the top of a package also matches a source folder further down.
  if (isIgnored(folder, root)) return between.length === 0 ? "output" : "doubtful";
  return files.some(isUncompiled) || between.some(holdsSources) ? "source" : "doubtful";
}

/** From `folder` up to the top of its package, which is left out. */
function foldersUpToPackage(folder: string, root: string): string[] {
  const isTop = folder === root || !isInside(folder, root) || isFile(path.join(folder, "package.json"));
  return isTop ? [] : [folder, ...foldersUpToPackage(path.dirname(folder), root)];
}

function holdsSources(folder: string): boolean {
  return path.basename(folder) === "src" || entriesOf(folder).some(({ name }) => isWeavable(name));
}

function isUncompiled(file: string): boolean {
  return isComponent(file) || (isTypeScript(file) && !isDeclarationFile(file));
}

/** The file is parsed only if some text in it, taken for a specifier, would lead into the folder. */
function importsFrom(file: string, folder: string): boolean {
  const name = path.basename(folder);
  const source = isSourceFile(file) ? readText(file) : undefined;
  if (!source?.includes(name)) return false;
  const leadsThere = (specifier: string): boolean =>
    specifier.includes(name) && isInside(resolveImport(specifier, file, "code").file ?? "", realPath(folder));
  try {
    if (!possibleSpecifiers(source).some(leadsThere)) return false;
    // The engine's outline has all but the imports inside functions, and spares loading a parser.
    const { requests, imports } = outlineOf(file, source);
    if (requests.some(leadsThere) || imports.some(([, { module }]) => leadsThere(module))) return true;
    return requestsIn(nodesOfSource(file, source)).some(({ value }) => leadsThere(value));
  } catch (error) {
    // Whatever reads the file for its own sake reports its fault.
    if (error instanceof WeftworkError) return false;
    throw error;
  }
}
