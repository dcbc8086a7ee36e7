// What woven code writes to import the aspects and the runtime.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Project } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { canonical, installedManifest, isOwnPackage, packageOf, remember, specifierOf } from "@weftwork/files";
import { resolveImport } from "@weftwork/modules";

export type Imports = Record<string, string>;

export interface ImportStyle {
  /**
   * How woven code names the config's modules: for a host that follows imports itself, by their source files, or by the
   * specifiers that the function gives. The default is as the config does.
   */
  imports?: "bundled" | "sources" | ((project: Project) => Imports);
  /** The host runs the file at once, and imports what lies on another drive of Windows by its URL. */
  importsUrls?: boolean;
}

/** As the host asks for them. */
export function importsFor(host: ImportStyle, project: Project, importer: string, cwd: string): Imports | undefined {
  const named = (): Imports | undefined => {
    if (host.imports === "bundled") return importsForBundle(project, importer, cwd);
    if (host.imports === "sources") return importsOfSources(project, importer);
    return host.imports && requireRelative(project, importer, host.imports(project));
  };
  return host.importsUrls ? withUrls(project, importer, named()) : named();
}

/** Names each aspect by its source file, as few hosts find `timing.ts` for `timing.js`. */
export function importsOfSources(project: Project, importer: string): Imports {
  const located = project.locate(importer);
  return remember(project, `imports in ${path.dirname(located)}`, () =>
    Object.fromEntries([...project.moduleFiles()].map(([written, file]) => [written, specifierOf(file, located)])),
  );
}

/**
 * The same, for a host that follows imports itself. A package that the file cannot import, as in a pnpm workspace, is named
 * by the path that it has from the config's folder, or else from `cwd`.
 */
function importsForBundle(project: Project, importer: string, cwd: string): Imports {
  const located = project.locate(importer);
  return remember(project, `bundled imports in ${path.dirname(located)}`, () => {
    const { modules, runtime } = project.config;
    const packages = modules.flatMap(({ specifier, candidates }) => (candidates.length === 0 ? [specifier] : []));
    const byPath = (written: string): [string, string][] => {
      const specifier = isOwnPackage(written) ? canonical(written).replace("weftwork", runtime) : written;
      const find = (from: string): string | undefined => resolveImport(specifier, from, "import").file;
      if (isInstalledFor(located, specifier) || resolveImport(specifier, located, "code").file) return [];
      const file = find(path.join(project.root, "package.json")) ?? find(path.join(cwd, "package.json"));
      return file ? [[written, specifierOf(file, located)]] : [];
    };
    const paths = Object.fromEntries(["weftwork/runtime", ...packages].flatMap(byPath));
    return { ...paths, ...importsOfSources(project, importer) };
  });
}

/** For a runtime whose `import` takes a drive's letter for a scheme. What lies on another drive is named by its URL. */
function withUrls(project: Project, importer: string, imports: Imports | undefined): Imports | undefined {
  const named = Object.entries(imports ?? importsOfSources(project, importer));
  const absolute = named.filter(([, specifier]) => path.isAbsolute(specifier));
  if (absolute.length === 0) return imports;
  return { ...imports, ...Object.fromEntries(absolute.map(([written, file]) => [written, pathToFileURL(file).href])) };
}

/** For output that is kept, and run by a tool that is not known. No way to name another drive works in each tool. */
function requireRelative(project: Project, importer: string, imports: Imports): Imports {
  const absolute = Object.values(imports).find((specifier) => path.isAbsolute(specifier));
  if (absolute === undefined) return imports;
  throw WeftworkError.at(
    "host-setup",
    project.pathOf(importer),
    `Its woven code cannot import ${absolute}, as no relative path leads to another drive.`,
    "Keep the aspect and the woven code on one drive, or weave with a bundler's plugin.",
  );
}

/** Throws where the engine cannot name a module that `given` leaves to it, since it writes only relative paths. */
export function checkDefaultImports(project: Project, importer: string, given: Imports = {}): void {
  const left = Object.entries(importsOfSources(project, importer)).filter(([written]) => !(written in given));
  requireRelative(project, importer, Object.fromEntries(left));
}

/** This spares most builds from loading the resolver. */
function isInstalledFor(file: string, specifier: string): boolean {
  return installedManifest(packageOf(specifier) ?? specifier, file) !== undefined;
}
