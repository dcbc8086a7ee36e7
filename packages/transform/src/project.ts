// The project, for a program that takes its config from the command line or the environment.
import { currentEnvironment, loadProject, type Project, type ProjectRequest } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { checkAspectModules } from "@weftwork/project";

const checked = new WeakSet<Project>();

/** `config` is the `--config` option. Without it, the config is the one nearest to `filename`. */
export function projectFor(config: string | undefined, more: Partial<Omit<ProjectRequest, "options">> = {}): Project {
  const project = loadProject({
    options: config === undefined ? {} : { config },
    cwd: process.cwd(),
    environment: currentEnvironment(),
    ...more,
  });
  // The plugins only warn of these. Here no bundler follows that could find the module after all.
  const faults = checked.has(project) ? [] : checkAspectModules(project);
  if (faults.length > 0) throw WeftworkError.of(faults);
  checked.add(project);
  return project;
}
