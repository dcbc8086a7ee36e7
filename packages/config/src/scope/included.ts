import type { EngineConfig } from "@weftwork/engine";
import { FileNames } from "./file-names.js";
import { isDeclarationFile, listSourceFiles, pathFrom } from "@weftwork/files";

/** Where a config has no `include`, these are taken for build output. */
export const OUTPUT = /^(build|out)\/|(^|\/)(dist|coverage)\//;

/** The files on disk that a config would weave. One that a link leads to is there under each of its paths. */
export function includedFiles(
  root: string,
  config: EngineConfig,
  names = new FileNames(root, config),
  isWanted = (_file: string): boolean => true,
): string[] {
  const { include } = config.globs;
  const elsewhere = include?.filter((glob) => /node_modules|(^|\/)\.[^/]/.test(glob) && !glob.startsWith("!"));
  const isOutput = (file: string): boolean => !include && OUTPUT.test(pathFrom(root, file));
  return listSourceFiles(root, elsewhere).filter(
    (file) => isWanted(file) && !isDeclarationFile(file) && !isOutput(file) && !config.leftOut(names.of(file)),
  );
}
