// Checks that the config's own modules exist, and export what it names.
import type { Diagnostic } from "@weftwork/engine";
import { readIfPresent } from "../disk/files.js";
import { remember } from "../disk/snapshot.js";
import type { Project } from "./project.js";

export function checkAspectModules(project: Project): Diagnostic[] {
  const { config } = project;
  return remember(project, "checkAspectModules", () =>
    config.modules.flatMap(({ specifier, candidates }, module) => {
      const file = project.moduleFiles().get(specifier);
      return candidates.length === 0 ? [] : config.checkModule(module, file ? readIfPresent(file) : undefined);
    }),
  );
}
