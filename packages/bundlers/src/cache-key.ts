// For hosts whose caches know only a file's own text.
import path from "node:path";
import { inModulePackage, isSourceFile, type Watch } from "@weftwork/config";
import { importsOfSources, indexFor } from "@weftwork/transform";
import type { Build } from "./build.js";

/** All besides its text that decides how the file is woven. It is empty for a file that cannot match. */
export function cacheKey(build: Build, file: string, source: string, watch?: Watch): string {
  const project = path.isAbsolute(file) && isSourceFile(file) ? build.project(file, source, watch) : undefined;
  if (!project?.config.interest(project.pathOf(file), source)) return "";
  const index = indexFor({ project, file, source, watch });
  return JSON.stringify([project.stamp, inModulePackage(file), importsOfSources(project, file), index]);
}
