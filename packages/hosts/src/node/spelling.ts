// Node knows a module by its path as it is spelled. On Windows it keeps a `c:` in lower case, or a drive that `subst`
// has made, where the real path has neither. A file that is named in both ways would run twice.
import path from "node:path";
import { realPath } from "@weftwork/files";

/** The path of `file` as Node would spell it, had Node found it for a module in `folder`. */
export function spelledFrom(folder: string, file: string): string {
  const real = realPath(folder);
  if (real === folder) return file;
  const respelled = path.resolve(folder, path.relative(real, file));
  return realPath(respelled) === realPath(file) ? respelled : file;
}
