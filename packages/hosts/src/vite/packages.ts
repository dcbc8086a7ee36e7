// The dev server shows a plugin no package that it pre-bundles or leaves to Node. Each environment has its own settings for that.
import type { Project } from "@weftwork/config";
import { warning, type Diagnostic } from "@weftwork/engine";
import { environmentsOf, type OptimizeDeps, type ResolvedConfig } from "./config.js";

/** Vite's first scan does not see the imports that weaving adds, and it reloads the page when it finds one. */
export function runtimeEntries(project: Project | undefined): string[] {
  const runtime = project?.config.runtime ?? "weftwork";
  return [runtime, `${runtime}/runtime`];
}

/** About the packages of `include` that an environment of the dev server would load unwoven. */
export function unwovenPackages(project: Project, config: ResolvedConfig): Diagnostic[] {
  const found: Diagnostic[] = [];
  const add = (cause: string, remedy: string): void => {
    found.push(warning("unwoven-code", project.provenance.name, cause, remedy));
  };
  for (const [environment, { consumer, resolve, optimizeDeps = {} }] of environmentsOf(config)) {
    const prefix = environment === "client" ? "" : environment === "ssr" ? "ssr." : `environments.${environment}.`;
    const where = environment === "client" ? "" : `, in the environment "${environment}"`;
    // A list wins over `noExternal`, where `true` does not.
    const external = consumer === "server" && Array.isArray(resolve?.external) ? resolve.external : [];
    for (const name of project.includedPackages()) {
      const preBundles = `Vite's dev server pre-bundles ${name}, unwoven${where}.`;
      if (external.some((entry) => isOfPackage(entry, name))) {
        const option = environment === "ssr" ? "ssr.external" : `${prefix}resolve.external`;
        add(`Vite's dev server leaves ${name} external, unwoven${where}.`, `Remove it from ${option}.`);
      } else if (optimizeDeps.include?.some((entry) => isOfPackage(entry, name))) {
        add(preBundles, `Move it from ${prefix}optimizeDeps.include to ${prefix}optimizeDeps.exclude.`);
      } else if (mayPreBundle(optimizeDeps, project) && !optimizeDeps.exclude?.includes(name)) {
        add(preBundles, `List it in ${prefix}optimizeDeps.exclude.`);
      }
    }
  }
  return project.config.applyRules(found);
}

/** With no discovery, a package is still bundled into a listed one that imports it. */
function mayPreBundle({ noDiscovery, include = [] }: OptimizeDeps, project: Project): boolean {
  return !noDiscovery || include.some((entry) => !runtimeEntries(project).includes(entry));
}

/** Vite writes a dependency of a dependency as `outer > inner`. `name` may end in a wildcard, as `@acme/*` does. */
function isOfPackage(entry: string, name: string): boolean {
  const specifier = entry.slice(entry.lastIndexOf(">") + 1).trim();
  return `${specifier}/`.startsWith(name.endsWith("*") ? name.replace(/\*+$/, "") : `${name}/`);
}
