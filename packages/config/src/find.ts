// Finds the config file that holds for a source file.
import path from "node:path";
import {
  ancestors,
  fileSystem,
  globSync,
  isDependency,
  isFile,
  isInside,
  lastingCache,
  realPath,
  remember,
} from "@weftwork/files";

const CONFIG_NAMES = ["json", "ts", "mts", "js", "mjs", "cjs"].map((extension) => `weftwork.config.${extension}`);
/** The coarsest clock of a file system. A folder that changed more recently may change again and keep its time. */
const SETTLED_MILLISECONDS = 2000;

/** The folders that were found to have no config, each with its modification time then. */
const withNone = lastingCache<number>();

/** The nearest above the real path of the file, or else above `cwd`. A dependency's own does not count, and one that
 * is installed above `cwd` has the config of `cwd`. */
export function findConfig(cwd: string, filename?: string): string | undefined {
  const folder = filename ? path.dirname(realPath(filename)) : "";
  return remember(findConfig, `${cwd}\0${folder}`, () => search(realPath(cwd), folder ? ancestors(folder) : []));
}

function search(start: string, aboveFile: string[]): string | undefined {
  const isOwn = (folder: string): boolean => !isDependency(folder) || !isDependency(path.relative(start, folder));
  const folders = aboveFile.every(isOwn)
    ? [...aboveFile, ...ancestors(start)]
    : [...aboveFile.filter((it) => isOwn(it) && !isInside(start, it)), ...ancestors(start)];
  for (const folder of folders) {
    const found = remember(configIn, folder, () => configIn(folder));
    if (found) return found;
  }
  return undefined;
}

/** Those in a folder and below it, but for hidden folders and dependencies. */
export function listConfigs(root: string): string[] {
  const globs = CONFIG_NAMES.map((name) => `**/${name}`);
  return globSync(globs, { cwd: root, ignore: ["**/node_modules/**"], absolute: true })
    .map(path.normalize)
    .sort();
}

/** Those in the same folder that it hides. */
export function configsBeside(file: string): string[] {
  const later = CONFIG_NAMES.slice(CONFIG_NAMES.indexOf(path.basename(file)) + 1);
  return later.map((name) => path.join(path.dirname(file), name)).filter(isFile);
}

/** This runs for each folder above each file, so one look at the folder stands for the six at its files. */
function configIn(folder: string): string | undefined {
  const modified = modificationTime(folder);
  if (withNone().get(folder) === modified) return undefined;
  for (const name of CONFIG_NAMES) if (isFile(path.join(folder, name))) return path.join(folder, name);
  if (Date.now() - modified > SETTLED_MILLISECONDS) withNone().set(folder, modified);
  return undefined;
}

function modificationTime(folder: string): number {
  try {
    return fileSystem().stat(folder)?.ctimeMs ?? NaN;
  } catch {
    return NaN;
  }
}
