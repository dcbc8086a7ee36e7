// Works with paths as text, and asks no file system. On Windows, the case of letters does not count, and no relative
// path leads from one drive to another. A file on another drive is then named by its absolute path.
import path from "node:path";
import { pathToFileURL } from "node:url";

const IS_WINDOWS = path.sep === "\\";

export function toPosix(file: string): string {
  return IS_WINDOWS ? file.replaceAll(path.sep, "/") : file;
}

/** With `/`. Both are absolute and normal. `path.resolve(folder, result)` leads back, and `path.join` may not. */
export function pathFrom(folder: string, file: string): string {
  return toPosix(file.startsWith(folder + path.sep) ? file.slice(folder.length + 1) : path.relative(folder, file));
}

/** Whether no relative path leads from one to the other. A network share counts as a drive. Both are absolute. */
export function isOnOtherDrive(file: string, other: string): boolean {
  return IS_WINDOWS && driveOf(file) !== driveOf(other);
}

function driveOf(file: string): string {
  return path.parse(path.normalize(file)).root.toLowerCase();
}

/** What `importer` writes to import `file`. Bundlers and `require` take the absolute path that it is across drives. */
export function specifierOf(file: string, importer: string): string {
  if (isOnOtherDrive(file, importer)) return toPosix(file);
  const relative = toPosix(path.relative(path.dirname(importer), file));
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/**
 * Makes a specifier that the engine has rebased to the config's folder into one that can be resolved. The engine knows
 * no drives, so it writes `./D:/a.js` for a file on another drive, and `.//host/share/a.js` for one on a share.
 */
export function fromRebased(specifier: string): string {
  if (!IS_WINDOWS || !specifier.startsWith("./")) return specifier;
  const rest = specifier.slice("./".length);
  if (rest.startsWith("/")) return path.normalize(`/${rest}`);
  return path.isAbsolute(rest) ? path.normalize(rest) : specifier;
}

/** How `referrer` names `file` where a drive's letter would be taken for a URL's scheme, as in a source map. */
export function referenceTo(file: string, referrer: string): string {
  return isOnOtherDrive(file, referrer) ? pathToFileURL(file).href : pathFrom(path.dirname(referrer), file);
}

/** From `folder` up to the root. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** A folder counts as inside itself. */
export function isInside(file: string, folder: string): boolean {
  const inner = comparable(file);
  const outer = comparable(folder);
  return inner === outer || inner.startsWith(withSeparator(outer));
}

export function withSeparator(folder: string): string {
  return folder.endsWith(path.sep) ? folder : folder + path.sep;
}

function comparable(file: string): string {
  return IS_WINDOWS ? file.replaceAll("/", path.sep).toLowerCase() : file;
}

export function isDependency(file: string): boolean {
  return /(^|[\\/])node_modules([\\/]|$)/.test(file);
}
