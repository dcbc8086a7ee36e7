// Checks that the config's own modules exist, export what it names, and share their packages with the woven files.
import type { Project } from "@weftwork/config";
import { WeftworkError, isError, type Diagnostic, type Severity, type SharedPackage } from "@weftwork/engine";
import { installedManifest, realPath, remember } from "@weftwork/files";

/** The faults are only warnings where a bundler follows, which may find a module after all. */
export function checkAspectModules(project: Project, severity: Severity = "warning"): Diagnostic[] {
  const { config } = project;
  return remember(project, `modules as ${severity}`, () => {
    const faults = config.modules.flatMap(({ specifier, candidates }, module) =>
      candidates.length === 0 ? [] : config.checkModule(module, project.readModule(specifier)),
    );
    return config.applyRules(faults.map((fault) => ({ ...fault, severity })));
  });
}

export function requireAspectModules(project: Project): void {
  const errors = checkAspectModules(project, "error").filter(isError);
  if (errors.length > 0) throw WeftworkError.of(errors);
}

/** Throws if `file` would import another copy of a package than the module of an inlined advice does, or none. */
export function checkPackages(project: Project, file: string, packages: SharedPackage[]): void {
  const differing = packages.filter(({ name, module }) => {
    const aspect = project.moduleFiles().get(project.config.modules[module]?.specifier ?? "");
    const own = aspect && manifestOf(name, aspect);
    return own !== undefined && own !== manifestOf(name, file);
  });
  if (differing.length > 0) throw WeftworkError.of(differing.map(({ fault }) => fault));
}

function manifestOf(name: string, importer: string): string | undefined {
  const manifest = installedManifest(name, realPath(importer));
  return manifest && realPath(manifest);
}
