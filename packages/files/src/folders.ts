// Lists the files in folders.
import path from "node:path";
import type * as Globby from "tinyglobby";
import type { FolderEntry } from "./file-system.js";
import { isFile, isWeavable, realPath } from "./files.js";
import { lazy } from "./lazy.js";
import { isInside } from "./paths.js";
import { fileSystem, remember } from "./snapshot.js";

const globby = lazy<typeof Globby>("tinyglobby");

export function globSync(patterns: string | string[], options: Globby.GlobOptions): string[] {
  return globby().globSync(patterns, options);
}

/** Absolute and sorted, with components. Hidden folders and dependencies are left out, but for those that `also` names. */
export function listSourceFiles(root: string, also: string[] = [], { dot = false } = {}): string[] {
  const named = also.length > 0 ? globSync(also, { cwd: root, expandDirectories: false, dot }) : [];
  const all = [...filesIn(root), ...named.map((file) => path.join(root, file))];
  return [...new Set(all)].filter(isWeavable).sort();
}

/** With links followed, but for those that lead back up. `above` has the real paths of the folders on the way. */
export function filesIn(folder: string, above = [realPath(folder)]): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const inner = path.join(folder, entry.name);
    if (entry.isFile() || (entry.isSymbolicLink() && isFile(inner))) return inner;
    const real = entry.isSymbolicLink() ? realPath(inner) : path.join(above.at(-1) ?? folder, entry.name);
    return above.some((it) => isInside(it, real)) ? [] : filesIn(inner, [...above, real]);
  });
}

/** Without hidden ones and `node_modules`. None for a file, or for what cannot be read. */
export function entriesOf(folder: string): FolderEntry[] {
  return remember(entriesOf, folder, () => {
    try {
      const entries = fileSystem().readFolder(folder);
      return entries.filter(({ name }) => !name.startsWith(".") && name !== "node_modules");
    } catch {
      return [];
    }
  });
}
