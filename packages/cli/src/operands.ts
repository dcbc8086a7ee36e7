import fs from "node:fs";
import { WeftworkError } from "@weftwork/engine";
import { isFile, isWeavable } from "@weftwork/files";

/** Gives its real path. */
export function existingFile(name: string, remedy: string): string {
  if (!isFile(name))
    throw WeftworkError.at(
      "invalid-option",
      name,
      fs.existsSync(name) ? "This is a folder." : "There is no such file.",
      remedy,
    );
  return fs.realpathSync(name);
}

export function sourceFile(name: string): string {
  const remedy = "Name a JavaScript or TypeScript file, or a component.";
  const file = existingFile(name, remedy);
  if (!isWeavable(file)) throw WeftworkError.at("invalid-option", name, "Only source files are woven.", remedy);
  return file;
}
