// Source files, as the current file system has them.
import fs from "node:fs";
import path from "node:path";
import { disk } from "./file-system.js";
import { ancestors } from "./paths.js";
import { fileSystem, remember } from "./snapshot.js";

const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx)$/;

export function isSourceFile(file: string): boolean {
  return SOURCE_FILE.test(file);
}

/** A file of Vue, Svelte or Astro, which has scripts among its markup. */
export function isComponent(file: string): boolean {
  return /\.(vue|svelte|astro)$/.test(file);
}

export function isWeavable(file: string): boolean {
  return isSourceFile(file) || isComponent(file);
}

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

/** False too where a part of the path is not a folder. */
export function isFile(file: string): boolean {
  return remember(isFile, file, () => isFileNow(file));
}

function isFileNow(file: string): boolean {
  try {
    return fileSystem().stat(file)?.isFile() === true;
  } catch {
    return false;
  }
}

export function readIfPresent(file: string): Buffer | undefined {
  return remember(readIfPresent, file, () =>
    isFile(file) ? unlessGone(file, () => fileSystem().readFile(file)) : undefined,
  );
}

/** As a snapshot first saw it. */
export function readText(file: string): string | undefined {
  return remember(readText, file, () => (isFile(file) ? textIfPresent(file) : undefined));
}

/** For a look at a file that the build may never need. It gives nothing for one that cannot be read. */
export function peekText(file: string): string | undefined {
  try {
    return readText(file);
  } catch {
    return undefined;
  }
}

/** As it is now, whatever a snapshot has seen. */
export function textIfPresent(file: string): string | undefined {
  // Node reads text in half the time that it takes to read bytes and decode them.
  const read = (): string =>
    fileSystem() === disk ? fs.readFileSync(file, "utf8") : String(fileSystem().readFile(file));
  return unlessGone(file, read);
}

/** A file may go after a snapshot has listed it, as an editor's temporary ones do. */
function unlessGone<Content>(file: string, read: () => Content): Content | undefined {
  try {
    return read();
  } catch (error) {
    if (isFileNow(file)) throw error;
    return undefined;
  }
}

/** The `package.json` that `importer` finds for a package by looking in each `node_modules` above it. */
export function installedManifest(name: string, importer: string): string | undefined {
  return ancestors(path.dirname(importer))
    .map((folder) => path.join(folder, "node_modules", name, "package.json"))
    .find(isFile);
}

/** With links followed, also where only the start of the path exists. `file` is absolute. */
export function realPath(file: string): string {
  return remember(realPath, file, () => {
    try {
      return fileSystem().realPath(file);
    } catch {
      const folder = path.dirname(file);
      return folder === file ? file : path.join(realPath(folder), path.basename(file));
    }
  });
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}
