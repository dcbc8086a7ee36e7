// Finds the config file that holds for a source file.
import fs from "node:fs";
import path from "node:path";
import { ancestors, isDependency, isFile } from "./files.js";

const CONFIG_NAMES = ["json", "ts", "mts", "js", "mjs", "cjs"].map((extension) => `weftwork.config.${extension}`);
/** The coarsest clock of a file system. A folder that changed more recently may change again and keep its time. */
const SETTLED_MILLISECONDS = 2000;

/** The folders that were found to have no config, each with its modification time then. */
const withNone = new Map<string, number>();

/** The nearest above the file, or else above `cwd`. A dependency's own does not count. */
export function findConfig(cwd: string, filename?: string): string | undefined {
  const aboveCwd = ancestors(cwd);
  const aboveFile = filename ? ancestors(path.dirname(filename)).filter((folder) => !aboveCwd.includes(folder)) : [];
  const isOwn = (folder: string): boolean => !isDependency(folder) || !isDependency(path.relative(cwd, folder));
  for (const folder of [...aboveFile.filter(isOwn), ...aboveCwd]) {
    const found = configIn(folder);
    if (found) return found;
  }
  return undefined;
}

/** This runs for each folder above each file, so one look at the folder stands for the six at its files. */
function configIn(folder: string): string | undefined {
  const modified = modificationTime(folder);
  if (withNone.get(folder) === modified) return undefined;
  for (const name of CONFIG_NAMES) if (isFile(path.join(folder, name))) return path.join(folder, name);
  if (Date.now() - modified > SETTLED_MILLISECONDS) withNone.set(folder, modified);
  return undefined;
}

function modificationTime(folder: string): number {
  try {
    return fs.statSync(folder, { throwIfNoEntry: false })?.ctimeMs ?? NaN;
  } catch {
    return NaN;
  }
}
