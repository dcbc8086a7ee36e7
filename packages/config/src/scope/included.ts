// Lists the files that a config would weave. It walks only the folders that `include` can reach.
import path from "node:path";
import type { EngineConfig } from "@weftwork/engine";
import { isDeclarationFile, isDependency, isInside, listSourceFiles, realPath } from "@weftwork/files";
import { FileNames } from "./file-names.js";
import { baseOf } from "./links.js";
import { withoutOutput } from "./outputs.js";

/** A walk passes over dependencies and hidden names, so such a glob is matched by itself. */
const PASSED_OVER = /node_modules|(^|\/)\.[^/]/;

/** The files on disk that a config would weave. One that a link leads to is there under its real path too. */
export function includedFiles(
  root: string,
  config: EngineConfig,
  names = new FileNames(root, config),
  isWanted = (_file: string): boolean => true,
): string[] {
  const elsewhere = takingGlobs(config).filter((glob) => PASSED_OVER.test(glob));
  const listed = listSourceFiles(root, elsewhere, { starts: includedFolders(root, config) });
  const isOwn = (file: string): boolean => isInside(file, root) && !isDependency(file.slice(root.length));
  const files = [...new Set([...listed, ...listed.map(realPath).filter(isOwn)])].sort();
  return (config.globs.include ? files : withoutOutput(root, files)).filter(
    (file) => isWanted(file) && !isDeclarationFile(file) && !config.leftOut(names.of(file)),
  );
}

/** Where the globs of `include` start, and none that is inside another. One may be a file. */
export function includedFolders(root: string, config: EngineConfig): string[] {
  const globs = takingGlobs(config);
  if (globs.length === 0) return [root];
  const bases = globs.map(baseOf).filter((base) => !PASSED_OVER.test(base));
  const folders = [...new Set(bases.map((base) => path.resolve(root, base)))].filter((it) => isInside(it, root));
  return folders.filter((folder) => !folders.some((other) => other !== folder && isInside(folder, other)));
}

function takingGlobs({ globs }: EngineConfig): string[] {
  return globs.include?.filter((glob) => !/^!(?!\()/.test(glob)) ?? [];
}
