// Source files on disk.
import fs from "node:fs";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { globSync } from "tinyglobby";

const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx)$/;

export function isSourceFile(file: string): boolean {
  return SOURCE_FILE.test(file);
}

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

export function toPosix(file: string): string {
  return file.split(path.sep).join("/");
}

/** What `importer` writes to import `file`. */
export function specifierOf(file: string, importer: string): string {
  const relative = toPosix(path.relative(path.dirname(importer), file));
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/** False too where a part of the path is not a folder. */
export function isFile(file: string): boolean {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    return false;
  }
}

export function readIfPresent(file: string): Buffer | undefined {
  return isFile(file) ? fs.readFileSync(file) : undefined;
}

/** From `folder` up to the root. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** With links followed, also where only the start of the path exists. `file` is absolute. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const folder = path.dirname(file);
    return folder === file ? file : path.join(realPath(folder), path.basename(file));
  }
}

/** A folder counts as inside itself. */
export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

export function isDependency(file: string): boolean {
  return file.split(/[\\/]/).includes("node_modules");
}

/** Absolute and sorted. Hidden folders and dependencies are left out, but for those that `also` names. */
export function listSourceFiles(root: string, also: string[] = [], { dot = false } = {}): string[] {
  const options = { cwd: root, expandDirectories: false };
  const own = globSync("**", { ...options, ignore: ["**/node_modules/**"] });
  const named = also.length > 0 ? globSync(also, { ...options, dot }) : [];
  return [...new Set([...own, ...named])]
    .filter(isSourceFile)
    .sort()
    .map((file) => path.join(root, file));
}

/** A reader sees the old content or the new, and never a part. An unchanged file is not touched, and gives false. */
export function writeAtomically(file: string, content: string | Uint8Array): boolean {
  if (readIfPresent(file)?.equals(Buffer.from(content))) return false;
  const temporary = path.join(path.dirname(file), `.${process.pid}.weftwork.tmp`);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(temporary, content);
    fs.renameSync(temporary, file);
    return true;
  } catch (error) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    const cause = `This cannot be written: ${(error as NodeJS.ErrnoException).code}.`;
    throw WeftworkError.at(
      path.relative(process.cwd(), file),
      cause,
      "Check that its folder is one that you may write to.",
    );
  }
}
