// Works with paths as text, and asks no file system.
import path from "node:path";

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

/** From `folder` up to the root. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** A folder counts as inside itself. */
export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export function isDependency(file: string): boolean {
  return /(^|[\\/])node_modules([\\/]|$)/.test(file);
}
