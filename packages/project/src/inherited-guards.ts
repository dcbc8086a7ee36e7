// Rules out that a file's classes inherit a guard, from the texts of the files that its imports lead to. Nothing is parsed.
// The answer depends on all of those files, so it is not for a host that watches or caches.
import type { Project } from "@weftwork/config";
import { WeftworkError, type Bases } from "@weftwork/engine";
import { isDependency, isSourceFile, peekText, realPath, remember } from "@weftwork/files";
import { isOfNode, leadsToDependency, resolveImport } from "@weftwork/modules";
import { mayPassOn, possibleSpecifiers } from "@weftwork/syntax";

/** Whether it is certain that the text has no guard, and that none of the files has that it leads to. */
export function lacksGuards(project: Project, file: string, source: string, bases: Bases): boolean {
  const search = remember(project, `guards ${bases}`, () => new GuardSearch(project, bases));
  return search.importsUnlessGuarded(realPath(file), source)?.every((it) => !search.leadsToGuard(it)) ?? false;
}

/** Goes through each file once, however many lead to it. */
class GuardSearch {
  private readonly answers = new Map<string, boolean>();

  constructor(
    private readonly project: Project,
    private readonly bases: Bases,
  ) {}

  leadsToGuard(start: string): boolean {
    if (this.answers.has(start)) return this.answers.get(start) === true;
    const importers = new Map<string, string[]>([[start, []]]);
    const guarded = new Set<string>();
    for (const file of importers.keys()) {
      const known = this.answers.get(file);
      const imports = known === undefined ? this.importsUnlessGuarded(file, peekText(file) ?? "") : [];
      if (known || !imports) guarded.add(file);
      for (const imported of imports ?? []) {
        if (!importers.has(imported)) importers.set(imported, []);
        importers.get(imported)?.push(file);
      }
    }
    for (const file of guarded) importers.get(file)?.forEach((importer) => guarded.add(importer));
    for (const file of importers.keys()) this.answers.set(file, guarded.has(file));
    return guarded.has(start);
  }

  /** Gives nothing where the file may have a guard. */
  importsUnlessGuarded(file: string, source: string): string[] | undefined {
    const { config } = this.project;
    const isNamed = source.includes("\\u") || config.guards.some((name) => source.includes(name));
    const isGivenOne = config.annotate.some(({ required }) => required);
    return isGivenOne || (isNamed && config.mayHaveGuard(source)) ? undefined : this.importsOf(file, source);
  }

  /** The project's own sources among them. Gives nothing where a dependency counts too. */
  private importsOf(file: string, source: string): string[] | undefined {
    const { provenance } = this.project;
    let hasPackage = false;
    const imports: string[] = [];
    try {
      for (const specifier of possibleSpecifiers(source)) {
        const isRelative = specifier.startsWith(".");
        if (!isRelative && isOfNode(specifier, file, provenance.resolution)) continue;
        const isPackage = !isRelative && leadsToDependency(specifier, file, provenance.resolution);
        const imported = isPackage ? undefined : resolveImport(specifier, file, "types", provenance.resolution).file;
        if (isPackage || (imported && isDependency(imported))) hasPackage = true;
        else if (imported && isSourceFile(imported)) imports.push(imported);
      }
    } catch (error) {
      // A faulty tsconfig.json is reported if a base class needs it.
      if (error instanceof WeftworkError) return undefined;
      throw error;
    }
    return hasPackage && this.countsPackages(source) ? undefined : imports;
  }

  /** A name that the project passes on is followed to its end, and so is one that leads to woven code. */
  private countsPackages(source: string): boolean {
    const includesSome = this.project.config.globs.include?.some((glob) => glob.includes("node_modules")) === true;
    return this.bases === "inPackagesToo" || includesSome || mayPassOn(source);
  }
}
