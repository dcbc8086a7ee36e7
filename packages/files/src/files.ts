// Source files, as the current file system has them.
import fs from "node:fs";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import type * as Globby from "tinyglobby";
import type { FolderEntry } from "./file-system.js";
import { lazy } from "./lazy.js";
import { fileSystem, remember } from "./snapshot.js";

const globby = lazy<typeof Globby>("tinyglobby");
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

export function toPosix(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

/** With `/`. Both are absolute and normal. */
export function pathFrom(folder: string, file: string): string {
  return toPosix(file.startsWith(folder + path.sep) ? file.slice(folder.length + 1) : path.relative(folder, file));
}

/** What `importer` writes to import `file`. */
export function specifierOf(file: string, importer: string): string {
  const relative = toPosix(path.relative(path.dirname(importer), file));
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/** False too where a part of the path is not a folder. */
export function isFile(file: string): boolean {
  return remember(isFile, file, () => {
    try {
      return fileSystem().stat(file)?.isFile() === true;
    } catch {
      return false;
    }
  });
}

export function readIfPresent(file: string): Buffer | undefined {
  return remember(readIfPresent, file, () => (isFile(file) ? fileSystem().readFile(file) : undefined));
}

/** As it is now, whatever a snapshot has seen. */
export function textIfPresent(file: string): string | undefined {
  try {
    return fileSystem().readFile(file).toString();
  } catch (error) {
    if (isFile(file)) throw error;
    return undefined;
  }
}

export function globSync(patterns: string | string[], options: Globby.GlobOptions): string[] {
  return globby().globSync(patterns, options);
}

/** From `folder` up to the root. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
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

/** A folder counts as inside itself. */
export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

export function isDependency(file: string): boolean {
  return /(^|[\\/])node_modules([\\/]|$)/.test(file);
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

/** A reader sees the old content or the new, and never a part. An unchanged file is not touched, and gives false. */
export function writeAtomically(file: string, content: string | Uint8Array): boolean {
  if (fs.existsSync(file) && readIfPresent(file)?.equals(Buffer.from(content))) return false;
  const temporary = path.join(
    path.dirname(file),
    `.${process.pid}.${Math.random().toString(36).slice(2)}.weftwork.tmp`,
  );
  try {
    remember(writeAtomically, path.dirname(file), () => fs.mkdirSync(path.dirname(file), { recursive: true }));
    fs.writeFileSync(temporary, content);
    fs.renameSync(temporary, file);
    return true;
  } catch (error) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    const cause = `This cannot be written: ${(error as NodeJS.ErrnoException).code}.`;
    throw WeftworkError.at(
      "file-access",
      path.relative(process.cwd(), file),
      cause,
      "Check that its folder is one that you may write to.",
    );
  }
}
