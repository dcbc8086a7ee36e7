import type { EngineConfig } from "@weftwork/engine";
import { isDeclarationFile, listSourceFiles } from "@weftwork/files";
import { FileNames } from "./file-names.js";
import { withoutOutput } from "./outputs.js";

/** The files on disk that a config would weave. One that a link leads to is there under each of its paths. */
export function includedFiles(
  root: string,
  config: EngineConfig,
  names = new FileNames(root, config),
  isWanted = (_file: string): boolean => true,
): string[] {
  const { include } = config.globs;
  const elsewhere = include?.filter((glob) => /node_modules|(^|\/)\.[^/]/.test(glob) && !glob.startsWith("!"));
  const files = listSourceFiles(root, elsewhere);
  return (include ? files : withoutOutput(root, files)).filter(
    (file) => isWanted(file) && !isDeclarationFile(file) && !config.leftOut(names.of(file)),
  );
}
