// Tells `jest --watch` and `--findRelatedTests` that a woven file depends on the config and the aspects.
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { isWeavable, specifierOf } from "@weftwork/files";
import { supplyAhead } from "@weftwork/survey";
import { Driver } from "@weftwork/project";

const driver = new Driver();

function extract(source: string, file: string, imported: (source: string) => Set<string>): Set<string> {
  const specifiers = imported(source);
  const watch = (dependency: string): void => void specifiers.add(specifierOf(dependency, file));
  try {
    const project = isWeavable(file) ? driver.projectIfAny(path.resolve(file), { source, watch }) : undefined;
    if (project?.interest(file, source)) {
      project.moduleFiles().forEach(watch);
      supplyAhead({ project, filename: file, source, watch });
    }
  } catch (error) {
    // The transformer reports it, for the files that a test loads.
    if (!(error instanceof WeftworkError)) throw error;
  }
  return specifiers;
}

export default { extract, getCacheKey: (): string => driver.validProject()?.stamp ?? "" };
