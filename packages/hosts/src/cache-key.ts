// For hosts whose caches know only a file's own text.
import path from "node:path";
import { inModulePackage, isComponent, isWeavable } from "@weftwork/files";
import type { Watch } from "@weftwork/modules";
import { importsOfSources } from "@weftwork/project";
import { eachScript, supplyAhead } from "@weftwork/survey";
import type { Build } from "./build.js";

/** All besides its text that decides how the file is woven. It is empty for a file that cannot match. */
export function cacheKey(build: Build, filename: string, source: string, watch?: Watch): string {
  return build.during(() => {
    const project = path.isAbsolute(filename) && isWeavable(filename) && build.project(filename, source, watch);
    if (!project || !project.interest(filename, source)) return "";
    const input = { project, filename, source, watch };
    return JSON.stringify([
      project.stamp,
      project.nameOf(filename),
      inModulePackage(filename),
      importsOfSources(project, filename),
      isComponent(filename) ? eachScript(input, supplyAhead) : supplyAhead(input),
    ]);
  });
}
