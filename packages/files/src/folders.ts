// Lists the files in folders.
import path from "node:path";
import type * as Globby from "tinyglobby";
import type { FolderEntry } from "./file-system.js";
import { isFile, isWeavable, realPath } from "./files.js";
import { lazy } from "./lazy.js";
import { isInside, withSeparator } from "./paths.js";
import { fileSystem, remember } from "./snapshot.js";

const globby = lazy<typeof Globby>("tinyglobby");

export function globSync(patterns: string | string[], options: Globby.GlobOptions): string[] {
  return globby().globSync(patterns, options);
}

interface Listing {
  /** The folders and files to take. The default is all of the root. */
  starts?: string[];
  /** The globs take hidden names too. */
  dot?: boolean;
}

/** Absolute and sorted, with components. Hidden folders and dependencies are left out, but for those that `also` names. */
export function listSourceFiles(root: string, also: string[] = [], { starts = [root], dot }: Listing = {}): string[] {
  const named = also.length > 0 ? globSync(also, { cwd: root, expandDirectories: false, dot }) : [];
  const found = starts.flatMap((start) => (isFile(start) ? start : filesIn(start)));
  return [...new Set([...found, ...named.map((file) => path.join(root, file))])].filter(isWeavable).sort();
}

/** With links followed, but for those that lead back up. */
export function filesIn(folder: string): string[] {
  return remember(filesIn, folder, () => {
    const files: string[] = [];
    addFiles(folder, [realPath(folder)], files);
    return files;
  });
}

/** `above` has the real paths of the folders on the way, and of this one last. */
function addFiles(folder: string, above: string[], files: string[]): void {
  const [start, realStart] = [withSeparator(folder), withSeparator(above.at(-1) ?? folder)];
  for (const entry of entriesOf(folder)) {
    const inner = start + entry.name;
    // The listing answers what would otherwise be asked of each file.
    const real = entry.isSymbolicLink() ? realPath(inner) : remember(realPath, inner, () => realStart + entry.name);
    if (entry.isSymbolicLink() ? isFile(inner) : remember(isFile, inner, () => entry.isFile())) files.push(inner);
    else if (!above.some((it) => isInside(it, real))) addFiles(inner, [...above, real], files);
  }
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
