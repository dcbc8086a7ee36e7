import { checkAspectModules, loadProject, type Project } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";

/** As both compilers choose it by default. */
export const environment = process.env.NODE_ENV || "development";

const checked = new WeakSet<Project>();

/** `config` is the `--config` option. Without it, the config is the one nearest to `filename`. */
export function projectFor(config: string | undefined, filename?: string, fresh?: boolean): Project {
  const project = loadProject({
    options: config === undefined ? {} : { config },
    cwd: process.cwd(),
    filename,
    environment,
    fresh,
  });
  // The plugins only warn of these. Here no bundler follows that could find the module after all.
  const faults = checked.has(project) ? [] : checkAspectModules(project);
  if (faults.length > 0) throw WeftworkError.of(faults);
  checked.add(project);
  return project;
}
