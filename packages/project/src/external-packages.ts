// Finds the packages of `include` that a bundle leaves for Node to load, unwoven.
import path from "node:path";
import type { Project } from "@weftwork/config";
import { warning, type Diagnostic } from "@weftwork/engine";
import { installedManifest, packageOf, readText, realPath } from "@weftwork/files";

interface Manifest {
  dependencies?: object;
  peerDependencies?: object;
  optionalDependencies?: object;
}

/** `specifiers` are the imports that the build leaves as they are. */
export function externalPackages(project: Project, specifiers: string[], cwd: string): Diagnostic[] {
  const included = project.includedPackages();
  if (included.length === 0) return [];
  const externals = specifiers.filter((it) => !path.isAbsolute(it)).flatMap((it) => packageOf(it) ?? []);
  const loadedBy = packagesBehind(new Set(externals), path.join(cwd, "package.json"));
  const found = included.flatMap((name) => {
    const external = loadedBy.get(name);
    if (external === undefined) return [];
    const what = external === name ? "it" : `${external}, which depends on it,`;
    const cause = `"include" names ${name}, but this build leaves ${what} out of the bundle, so it is not woven.`;
    return warning("unwoven-code", project.provenance.name, cause, `Do not mark ${external} as external.`);
  });
  return project.config.applyRules(found);
}

/** Each package that these depend on, however remotely, with the first of them that does. They count themselves. */
function packagesBehind(externals: Set<string>, importer: string): Map<string, string> {
  const loadedBy = new Map<string, string>();
  const manifests = new Map<string, string>();
  const add = (name: string, from: string, external: string): void => {
    if (!loadedBy.has(name)) loadedBy.set(name, external);
    const manifest = installedManifest(name, from);
    if (manifest && !manifests.has(realPath(manifest))) manifests.set(realPath(manifest), external);
  };
  for (const name of externals) add(name, importer, name);
  for (const [manifest, external] of manifests)
    for (const name of dependenciesIn(manifest)) add(name, manifest, external);
  return loadedBy;
}

function dependenciesIn(manifest: string): string[] {
  try {
    const { dependencies, peerDependencies, optionalDependencies } = JSON.parse(readText(manifest) ?? "") as Manifest;
    return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
  } catch {
    // Node reports a broken manifest when it loads the package.
    return [];
  }
}
