// Reads modules without running them, and follows names through their imports and exports.
import path from "node:path";
import { WeftworkError, outlineOf, type Export, type Import, type ModuleOutline, type Summary } from "@weftwork/engine";
import { canonical, fromRebased, isDependency, isSourceFile, pathFrom, readIfPresent, remember } from "@weftwork/files";
import { namesBehind } from "./barrels.js";
import { isOfNode, resolveImport, type Purpose, type Resolution } from "./resolve.js";

/** Files and what they held when they were read. */
export type Sources = Map<string, Buffer>;

/** Is told of each file that a result depends on. */
export type Watch = (file: string) => void;

export interface Module {
  file: string;
  /** From the project's root, with `/`. */
  path: string;
  bytes: Buffer;
  source: string;
  outline: ModuleOutline;
  /** The outline's lists, by name. */
  imports: Map<string, Import>;
  exports: Map<string, Export>;
  declared: Set<string>;
  /** Only the index has these. */
  summaries?: Summary[];
  /** For each name, the specifiers of `export *` that led to it when they were last gone through. */
  hints?: Map<string, string[]>;
}

/** Where a name is declared. With no `local` it is the module as a whole. */
export interface Found {
  module: Module;
  local?: string;
}

/** What one search for a name has been through. */
export class Search {
  readonly seen = new Set<string>();
  /** The packages on the way, and the last file. */
  packages: string[] = [];
  file: string | undefined;
  /** An import did not resolve, or a file did not parse. */
  isLost = false;
}

interface Options {
  resolution?: Resolution;
  /** A file that does not parse is passed over, as the compiler will report it. */
  isLenient?: boolean;
  cache?: Map<string, Module>;
  watch?: Watch;
  /** Reads a module's text, in place of `outlineOf`. */
  describe?(path: string, source: string): Pick<Module, "outline" | "summaries">;
}

/** One pass over a project's modules. Passes can share a cache, so that only changed files are parsed again. */
export class Modules {
  /** All that the answers so far depend on. */
  readonly sources: Sources = new Map();
  private readonly cache: Map<string, Module>;

  /** `root` is a real path. */
  constructor(
    readonly root: string,
    private readonly purpose: Purpose,
    private readonly options: Options = {},
  ) {
    this.cache = options.cache ?? new Map();
  }

  track(file: string): Buffer | undefined {
    if (this.sources.has(file)) return this.sources.get(file);
    const bytes = readIfPresent(file);
    if (bytes) {
      this.sources.set(file, bytes);
      this.options.watch?.(file);
    }
    return bytes;
  }

  read(file: string): Module | undefined {
    const bytes = isSourceFile(file) ? this.track(file) : undefined;
    if (!bytes) return undefined;
    let module = this.cache.get(file);
    if (!module?.bytes.equals(bytes)) {
      const [source, relative] = [bytes.toString(), pathFrom(this.root, file)];
      const { outline, summaries } = this.options.describe?.(relative, source) ?? {
        outline: outlineOf(relative, source),
      };
      const names = {
        imports: new Map(outline.imports.map(([local, it]) => [local, { ...it, module: canonical(it.module) }])),
        exports: new Map(outline.exports),
        declared: new Set(outline.declared),
      };
      module = { file, path: relative, bytes, source, outline, summaries, ...names };
      this.cache.set(file, module);
    }
    return module;
  }

  /** Without an importer, the specifier starts at the root. */
  resolve(specifier: string, importer = path.join(this.root, "package.json")): string | undefined {
    const { file, tsconfig } = resolveImport(fromRebased(specifier), importer, this.purpose, this.options.resolution);
    if (tsconfig) this.track(path.resolve(tsconfig));
    return file;
  }

  load(specifier: string, importer?: string): Module | undefined {
    const file = this.resolve(specifier, importer);
    return file ? this.read(file) : undefined;
  }

  findExport(module: Module | undefined, name: string, search = new Search()): Found | undefined {
    if (!module || search.seen.size === search.seen.add(`${module.file}#${name}`).size) return undefined;
    if (name === "*") return { module };
    const exported = module.exports.get(name);
    if (typeof exported === "string") return this.findLocal(module, exported, search);
    if (exported) return this.findImported(module.file, exported, search);
    return name === "default" || module.outline.stars.length === 0
      ? undefined
      : this.findPassedOn(module, name, search);
  }

  /** A name that two `export *` pass on is an error. So an answer does not depend on the modules that lack the name. */
  private findPassedOn(barrel: Module, name: string, search: Search): Found | undefined {
    const { packages, file } = search;
    const passed = new Set(packages);
    const through = (stars: string[] = []): Found | undefined => {
      for (const star of stars) {
        search.packages = packages;
        const found = this.findImported(barrel.file, { module: star, name }, search);
        if (found) return found;
        search.packages.forEach((it) => passed.add(it));
      }
      return undefined;
    };
    const currentHints = (): Module["hints"] => remember(barrel, "hints", () => (barrel.hints = this.hintsOf(barrel)));
    const found =
      through(barrel.hints?.get(name)) ?? through(currentHints()?.get(name)) ?? through(barrel.outline.stars);
    // It may be in any package that could not be read.
    if (!found) Object.assign(search, { file, packages: [...passed] });
    return found;
  }

  private hintsOf(barrel: Module): Map<string, string[]> {
    const hints = new Map<string, string[]>();
    for (const star of barrel.outline.stars)
      for (const name of namesBehind(star, barrel.file, this.purpose, this.options.resolution))
        hints.set(name, [...(hints.get(name) ?? []), star]);
    return hints;
  }

  findLocal(module: Module, local: string, search?: Search): Found | undefined {
    const imported = module.imports.get(local);
    if (imported) return this.findImported(module.file, imported, search);
    return module.declared.has(local) ? { module, local } : undefined;
  }

  private findImported(importer: string, { module, name }: Import, search = new Search()): Found | undefined {
    return this.findExport(this.enter(module, importer, search), name, search);
  }

  /** Loads a module as one step of a search. `isWanted` spares a file from being read. */
  enter(
    specifier: string,
    importer: string | undefined,
    search: Search,
    isWanted = (_file: string): boolean => true,
  ): Module | undefined {
    const isBuiltIn = isOfNode(specifier, importer ?? path.join(this.root, "package.json"), this.options.resolution);
    const file = (search.file = isBuiltIn ? undefined : this.resolve(specifier, importer));
    if (isBuiltIn || (file && !specifier.startsWith(".") && isDependency(file)))
      search.packages = [...search.packages, isBuiltIn ? specifier.replace(/^(node:)?/, "node:") : specifier];
    search.isLost ||= !isBuiltIn && !file;
    try {
      return file && isWanted(file) ? this.read(file) : undefined;
    } catch (error) {
      if (!(error instanceof WeftworkError && this.options.isLenient)) throw error;
      search.isLost = true;
      return undefined;
    }
  }

  /** In source order, with those of `export *` last. */
  exportNames(module: Module | undefined, seen = new Set<Module>()): string[] {
    if (!module || seen.has(module)) return [];
    seen.add(module);
    const passedOn = module.outline.stars.flatMap((star) => this.exportNames(this.load(star, module.file), seen));
    return [...new Set([...module.exports.keys(), ...passedOn.filter((name) => name !== "default")])];
  }
}

export function areUnchanged(sources: Sources): boolean {
  return [...sources].every(([file, bytes]) => readIfPresent(file)?.equals(bytes));
}
