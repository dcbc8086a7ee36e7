// Picks out the files that a build must show the driver, so that the host can pass over the others by itself.
import path from "node:path";
import type { Project } from "@weftwork/config";
import { entriesOf, filesIn, isFile, isWeavable, realPath } from "@weftwork/files";

/** A file under one of the `folders` need not be shown, unless a part of its path from there is hidden or among the `names`. */
export interface Selection {
  folders: string[];
  names: string[];
}

/** Gives nothing where so many files are wanted that a host would gain little. */
export function select(project: Project, isWanted: (file: string) => boolean): Selection | undefined {
  const folders = project.includedFolders().filter((it) => !isFile(it) && realPath(it) === it);
  const files = folders.flatMap(filesIn).filter((file) => isWeavable(file) && realPath(file) === file);
  const names = new Set(["node_modules", ...folders.flatMap(linksIn)]);
  let wanted = 0;
  for (const file of files) {
    if (!isWanted(file)) continue;
    if (++wanted > files.length / 2) return undefined;
    names.add(path.basename(file));
  }
  return { folders, names: [...names] };
}

/** Their names. A host that keeps links in its paths can reach any file through one. */
function linksIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    if (entry.isSymbolicLink()) return entry.name;
    return entry.isDirectory() ? linksIn(path.join(folder, entry.name)) : [];
  });
}
