// For hosts whose caches know only a file's own text.
import path from "node:path";
import { inModulePackage, isSourceFile, type Watch } from "@weftwork/config";
import { basesFor, importsOfSources, indexFor } from "@weftwork/transform";
import type { Build } from "./build.js";

/** All besides its text that decides how the file is woven. It is empty for a file that cannot match. */
export function cacheKey(build: Build, file: string, source: string, watch?: Watch): string {
  const project = path.isAbsolute(file) && isSourceFile(file) ? build.project(file, source, watch) : undefined;
  if (!project?.interest(file, source)) return "";
  const input = { project, file, source, watch };
  const others = [indexFor(input), basesFor(input)];
  return JSON.stringify([
    project.stamp,
    project.nameOf(file),
    inModulePackage(file),
    importsOfSources(project, file),
    others,
  ]);
}
