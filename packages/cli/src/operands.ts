import fs from "node:fs";
import { isFile, isSourceFile, type Project } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";

/** Gives its real path. */
export function existingFile(name: string, remedy: string): string {
  if (!isFile(name)) throw WeftworkError.at(name, "There is no such file.", remedy);
  return fs.realpathSync(name);
}

export function sourceFile(name: string): string {
  const remedy = "Name a JavaScript or TypeScript file.";
  const file = existingFile(name, remedy);
  if (!isSourceFile(file)) throw WeftworkError.at(name, "Only source files are woven.", remedy);
  return file;
}

/** Why no advice at all can be in the file, if that is so. */
export function whyLeftOut(project: Project, file: string): string | undefined {
  if (project.config.includes(project.pathOf(file))) return undefined;
  const isAspect = [...project.moduleFiles().values()].includes(file);
  return isAspect ? "An aspect's module is never woven." : 'The config\'s "include" or "exclude" leaves this file out.';
}
