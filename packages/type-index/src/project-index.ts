// The project index, one file's share at a time: the declarations behind its imports, and what those refer to.
import path from "node:path";
import type { EngineConfig, Home, Import, Index, Summary, Supertypes } from "@weftwork/engine";
import { canonical, isDependency, isSourceFile, pathFrom } from "@weftwork/files";
import { Modules, Search, type Found, type Module, type Resolution, type Sources, type Watch } from "@weftwork/modules";
import { possibleMembers } from "@weftwork/syntax";
import { checkFile } from "./checker/index.js";

/** How many steps of `a.b.c` through the types of members are followed. Supertypes are followed to their end. */
const MEMBER_DEPTH = 2;

export interface Share {
  index: Index;
  sources: Sources;
}

export class ProjectIndex {
  private readonly cache = new Map<string, Module>();

  constructor(
    private readonly root: string,
    private readonly config: EngineConfig,
    private readonly resolution: Resolution | undefined,
    /** For the checker, whose program has them all. */
    private readonly listFiles: () => string[],
    private readonly includes: (file: string) => boolean,
  ) {}

  /** The supertypes of the file's classes. */
  basesOf(file: string, { imports, inPackages }: Supertypes, watch?: Watch): Index {
    const wanted = imports.map(([, it]) => it);
    return this.follow(this.modules(watch), file, wanted, { depth: MEMBER_DEPTH, inPackages });
  }

  private modules(watch: Watch | undefined): Modules {
    const [{ root, cache, resolution }, describe] = [this, this.config.describe.bind(this.config)];
    return new Modules(root, "types", { cache, watch, describe, resolution, isLenient: true });
  }

  /** What the file imports, and what it may take out of that. */
  shareOf(file: string, source: string, imports: [local: string, Import][], watch?: Watch): Share {
    const locals = imports.map(([local]) => local);
    const taken = possibleMembers(source, locals);
    const wanted = imports.flatMap(([local, { module, name }]) => {
      const members = [...(taken.get(local) ?? [])].map((member) => (name === "*" ? member : `${name}.${member}`));
      return [...new Set([name, ...members])].map((name) => ({ module, name }));
    });
    // The order of a weaver's list must not show in a cache key.
    wanted.sort((a, b) => (`${a.module}#${a.name}` < `${b.module}#${b.name}` ? -1 : 1));
    const modules = this.modules(watch);
    const index = this.follow(modules, file, wanted, { depth: 0, inPackages: true });
    if (this.config.questions && isSourceFile(file)) this.addChecked(index, modules, file, source);
    return { index, sources: modules.sources };
  }

  private addChecked(index: Index, modules: Modules, file: string, source: string): void {
    const { root, config, resolution, listFiles } = this;
    let own: Summary[] | undefined;
    index.checked = checkFile({
      ...{ root, file, source, resolution, listFiles, questions: config.questions },
      depend: (other) => void modules.track(other),
      summariesOf: (other) =>
        other === file
          ? (own ??= config.describe(pathFrom(root, file), source).summaries)
          : (modules.enter(other, file, new Search())?.summaries ?? []),
      use: ({ key, declaration }) => void (index.declarations[key] = declaration),
    });
  }

  /** `reach` says at which step of `a.b.c` the imports stand, and whether to follow them into packages. */
  private follow(
    modules: Modules,
    file: string,
    imports: Import[],
    reach: { depth: number; inPackages: boolean },
  ): Index {
    const trails: NonNullable<Index["trails"]> = {};
    const index: Index = { links: {}, declarations: {}, trails };
    const depths = new Map<Summary, number>();

    const add = (module: Module, summary: Summary | undefined, depth: number): void => {
      if (!summary || (depths.get(summary) ?? Infinity) <= depth) return;
      depths.set(summary, depth);
      index.declarations[summary.key] = summary.declaration;
      for (const home of [...summary.supertypes, ...summary.kin]) follow(home, module, depth);
      for (const home of depth < MEMBER_DEPTH ? summary.uses : []) follow(home, module, depth + 1);
    };
    const follow = (home: Home, from: Module, depth: number): void => {
      if (home.form === "import") link(home.module, home.export, from.file, depth);
      if (home.form === "file" && home.id !== null) add(from, from.summaries?.[home.id], depth);
    };
    /** A relative `specifier` starts at the root, and `name` may be a path through namespaces. */
    const link = (specifier: string, name: string, importer: string, depth: number): void => {
      const search = new Search();
      const isWanted = (target: string): boolean => reach.inPackages || !isDependency(target) || this.includes(target);
      const start = modules.enter(specifier, specifier.startsWith(".") ? undefined : importer, search, isWanted);
      const step = (found: Found | undefined, word: string): Found | undefined =>
        found?.local === undefined ? modules.findExport(found?.module, word, search) : undefined;
      const found = name.split(".").reduce(step, start && { module: start });
      // A CommonJS module may be the class itself.
      const { module, local } =
        (found && found.local === undefined && modules.findExport(found.module, "default")) || found || {};
      const summary = module?.summaries?.find((candidate) => candidate.name === local);
      index.links[`${specifier}#${name}`] = summary?.key ?? null;
      const last = module?.file ?? search.file;
      trails[`${specifier}#${name}`] = {
        file: last && pathFrom(this.root, last),
        name: local,
        packages: search.packages,
        isLost: search.isLost && !module,
      };
      if (module) add(module, summary, depth);
    };

    const folder = path.posix.dirname(pathFrom(this.root, file));
    for (const { module, name } of imports)
      link(
        module.startsWith(".") ? asSpecifier(path.posix.join(folder, module)) : canonical(module),
        name,
        file,
        reach.depth,
      );
    return index;
  }
}

/** As the engine spells it. */
function asSpecifier(joined: string): string {
  const normal = joined.replace(/\/$/, "").replace(/^\.$/, "");
  return normal.split("/")[0] === ".." ? normal : `./${normal}`;
}
