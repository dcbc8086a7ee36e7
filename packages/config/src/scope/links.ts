// Finds the symbolic links through which a config's globs can reach a file.
import path from "node:path";
import type { EngineConfig } from "@weftwork/engine";
import { entriesOf, isDependency, isInside, realPath } from "@weftwork/files";

/** The link, and the real path of what it leads to. Both are absolute. */
export type SymbolicLink = [link: string, target: string];

/** The part of a glob before its first wildcard. */
export function baseOf(glob: string): string {
  const segments = glob.replace(/^!(?!\()/, "").split("/");
  const wild = segments.findIndex((segment) => /[*?{[(\\]/.test(segment));
  return path.posix.normalize(segments.slice(0, wild < 0 ? undefined : wild).join("/"));
}

export function findLinks(root: string, { include, others }: EngineConfig["globs"]): SymbolicLink[] {
  const links = new Map<string, string>();
  const walked = new Set<string>();
  const walk = (folder: string, depth: number, above: string[]): void => {
    if (walked.size === walked.add(folder).size) return;
    for (const entry of entriesOf(folder)) {
      if (entry.isFile()) continue;
      const inner = path.join(folder, entry.name);
      const target = entry.isSymbolicLink() ? realPath(inner) : undefined;
      if (target) links.set(inner, target);
      const isLoop = target !== undefined && [root, realPath(folder), ...above].some((it) => isInside(it, target));
      if ((target || entry.isDirectory()) && !isLoop && (depth > 0 || entry.name.startsWith("@")))
        walk(inner, depth - 1, target ? [...above, target] : above);
    }
  };

  // Another glob that starts with a wildcard goes by the end of a path, which a link to a folder does not change.
  const own = others.filter((glob) => !glob.includes("node_modules") && baseOf(glob) !== ".");
  for (const glob of [...(include ?? []), ...own]) {
    const isForPackages = glob.includes("node_modules");
    const base = path.resolve(root, isForPackages && !isDependency(baseOf(glob)) ? "node_modules" : baseOf(glob));
    if (realPath(base) !== base) links.set(base, realPath(base));
    walk(base, isForPackages ? 0 : Infinity, []);
  }
  return [...links];
}
