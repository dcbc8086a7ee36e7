// Each of Vitest's `projects` has a config of its own, which gets none of the root's plugins.
import path from "node:path";
import { WeftworkError, warning, outlineOf, type Diagnostic } from "@weftwork/engine";
import { globSync, isFile, isInside, isOwnPackage, readText } from "@weftwork/files";
import type { Driver } from "@weftwork/project";

interface Inline {
  extends?: unknown;
  plugins?: unknown[];
}

/** Adds the plugin to those that are written in place, and tells of the others that seem to lack it. */
export function reachProjects(projects: unknown[], driver: Driver, plugin: () => unknown): Diagnostic[] {
  const withPlugin = (project: Inline): Inline => {
    const plugins = project.plugins ?? [];
    const has = plugins.flat(Infinity).some((it) => (it as { name?: string } | null)?.name === "weftwork");
    return has || project.extends ? project : { ...project, plugins: [plugin(), ...plugins] };
  };
  for (const [n, entry] of projects.entries()) {
    if (typeof entry === "function")
      projects[n] = async (...args: unknown[]) => withPlugin((await entry(...args)) as Inline);
    else if (entry instanceof Promise) projects[n] = entry.then(withPlugin);
    else if (typeof entry === "object" && entry) projects[n] = withPlugin(entry);
  }

  const globs = projects.filter((it) => typeof it === "string");
  const project = globs.length > 0 ? driver.validProject() : undefined;
  if (!project) return [];
  const [{ cwd }, included] = [driver, project.includedFiles()];
  return globSync(globs, { cwd, onlyFiles: false, expandDirectories: false }).flatMap((name) => {
    const place = path.resolve(cwd, name);
    const folder = isFile(place) ? path.dirname(place) : place;
    const configs = isFile(place) ? [place] : globSync("vite{st,}.config.*", { cwd: folder, absolute: true });
    if (configs.some(mayHavePlugin) || !included.some((file) => isInside(file, folder))) return [];
    const cause = "This Vitest project is not woven: it does not get the plugins of the root config.";
    return [warning("unwoven-code", name, cause, "Give it a vitest.config.mjs of its own that has Weftwork's plugin.")];
  });
}

/** A config that imports a file of the project may get the plugin from there. */
function mayHavePlugin(config: string): boolean {
  try {
    const { requests, imports } = outlineOf(config, readText(config) ?? "");
    const specifiers = [...requests, ...imports.map(([, { module }]) => module)];
    return specifiers.some((specifier) => isOwnPackage(specifier) || specifier.startsWith("."));
  } catch (error) {
    // Vitest reports a config that does not parse.
    if (error instanceof WeftworkError) return true;
    throw error;
  }
}
