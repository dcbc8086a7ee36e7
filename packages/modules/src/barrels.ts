// Tells which names an `export *` may pass on, so that a search need not go through every module of a barrel.
import { WeftworkError, outlineOf } from "@weftwork/engine";
import { isSourceFile, peekText, remember } from "@weftwork/files";
import { possibleExports } from "@weftwork/syntax";
import { resolveImport, type Purpose, type Resolution } from "./resolve.js";

interface Exports {
  names: string[];
  stars: string[];
}

export function namesBehind(specifier: string, importer: string, purpose: Purpose, host?: Resolution): Set<string> {
  const names = new Set<string>();
  const files = new Set<string>();
  const enter = (star: string, from: string): void => {
    const { file } = resolveImport(star, from, purpose, host);
    if (file && isSourceFile(file)) files.add(file);
  };
  enter(specifier, importer);
  for (const file of files) {
    const exports = remember(exportsOf, file, () => exportsOf(file));
    exports.names.forEach((name) => names.add(name));
    exports.stars.forEach((star) => enter(star, file));
  }
  return names;
}

function exportsOf(file: string): Exports {
  const source = peekText(file) ?? "";
  const names = possibleExports(source);
  if (names) return { names, stars: [] };
  try {
    const { exports, stars } = outlineOf(file, source);
    return { names: exports.map(([name]) => name), stars };
  } catch (error) {
    // A search that needs the file meets this again.
    if (error instanceof WeftworkError) return { names: [], stars: [] };
    throw error;
  }
}
