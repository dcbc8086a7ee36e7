// Reads what `.gitignore` files say of a folder, without running git.
import path from "node:path";
import { ancestors, fileSystem, isInside, pathFrom, readIfPresent } from "@weftwork/files";

/** Whether git is told to ignore the folder or all that is in it. Outside a repository, files above `root` do not count. */
export function isIgnored(folder: string, root: string): boolean {
  const above = ancestors(path.dirname(folder));
  const top = above.find((it) => fileSystem().stat(path.join(it, ".git"))) ?? root;
  // The nearest file decides, and in a file the last line that matches.
  for (const owner of above.filter((it) => isInside(it, top))) {
    const lines = readIfPresent(path.join(owner, ".gitignore"))?.toString().split("\n") ?? [];
    const name = pathFrom(owner, folder);
    const last = lines.map((line) => line.trim()).findLast((line) => patternOf(line.replace(/^!/, "")).test(name));
    if (last !== undefined) return !last.startsWith("!");
  }
  return false;
}

/** A pattern with a slash before its end starts at the folder of its file. Any other matches at each depth. */
function patternOf(line: string): RegExp {
  const start = /\/./.test(line) ? "^" : "(^|/)";
  const glob = line.replace(/^\/|\/\*{0,2}$/g, "");
  const wildcards: Record<string, string> = { "**/": "(.*/)?", "*": "[^/]*", "?": "[^/]" };
  return new RegExp(`${start}${glob.replace(/\*\*\/|\W/g, (part) => wildcards[part] ?? `\\${part}`)}$`);
}
