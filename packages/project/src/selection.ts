// Picks out the files that a build must show the driver, so that the host can pass over the others by itself.
import path from "node:path";
import { outputFolders, type Project } from "@weftwork/config";
import { entriesOf, filesIn, isComponent, isFile, isInside, isWeavable, realPath } from "@weftwork/files";
import { lacksGuards } from "./inherited-guards.js";
import type { TextInput } from "./weave-script.js";

export type Sifted = Pick<TextInput, "isRuledOut" | "lacksGuards">;

/**
 * What can be told of a file without parsing it. A component's scripts are judged one by one. `followsImports` is for a
 * pass that runs once, as that reads many files, and only pays where the whole pass shares the result.
 */
export function sift(project: Project, file: string, source: string, followsImports: boolean): Sifted {
  if (isComponent(file)) return {};
  const interest = project.interest(file, source);
  if (!interest || !followsImports) return { isRuledOut: !interest };
  const lacks: Sifted["lacksGuards"] = (bases) => lacksGuards(project, file, source, bases);
  return { isRuledOut: interest.onlyInherits !== null && lacks(interest.onlyInherits), lacksGuards: lacks };
}

/** A file under one of the `folders` need not be shown, unless a part of its path from there is hidden or among the `names`. */
export interface Selection {
  folders: string[];
  names: string[];
}

/**
 * Looking at a file ahead costs as much as being shown it, and a build may use few of a project's files. So the loss is
 * kept small: a large project gets no selection, and nor does a later build in the same process.
 */
const MAX_FILES = 5000;
const selected = new WeakSet<Project>();

/** Gives nothing where a host would gain little. */
export function select(project: Project, isWanted: (file: string) => boolean): Selection | undefined {
  if (selected.has(project)) return undefined;
  selected.add(project);
  const folders = project.includedFolders().filter((it) => !isFile(it) && realPath(it) === it);
  const all = folders.flatMap(filesIn).filter((file) => isWeavable(file) && realPath(file) === file);
  const outputs = project.config.globs.include ? [] : outputFolders(project.root, all);
  const files = all.filter((file) => !outputs.some((folder) => isInside(file, folder)));
  if (files.length > MAX_FILES) return undefined;

  const names = new Set(["node_modules", ...outputs.map((it) => path.basename(it)), ...folders.flatMap(linksIn)]);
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
