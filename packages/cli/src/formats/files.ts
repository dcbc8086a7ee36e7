// Finds the file that a diagnostic names.
import path from "node:path";
import { findConfig } from "@weftwork/config";
import { pathFrom, realPath } from "@weftwork/files";

export interface Files {
  /** The config's folder. */
  root: string;
  resolve(name: string): string;
}

/** Messages name the config from the working directory, and all other files from the config's folder. */
export function filesAround(config: string | undefined): Files {
  const cwd = realPath(process.cwd());
  const found = config === undefined ? findConfig(cwd) : path.resolve(cwd, config);
  const root = found ? realPath(path.dirname(found)) : cwd;
  const own = found && pathFrom(cwd, path.join(root, path.basename(found)));
  return { root, resolve: (name) => path.resolve(name === own ? cwd : root, name) };
}
