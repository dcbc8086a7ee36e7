// The project index, one file's share at a time: the declarations behind its imports, and what those refer to.
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import type { EngineConfig, Home, Import, Index, Summary, Supertypes } from "@weftwork/engine";
import { isDependency, pathFrom } from "../disk/files.js";
import { canonical } from "../disk/packages.js";
import { Modules, type Found, type Module, type Sources, type Watch } from "./modules.js";

/** How many steps of `a.b.c` through the types of members are followed. Supertypes are followed to their end. */
const MEMBER_DEPTH = 2;

const EMPTY: Index = { links: {}, declarations: {} };

export interface Share {
  index: Index;
  sources: Sources;
}

export class ProjectIndex {
  private readonly cache = new Map<string, Module>();

  constructor(
    private readonly root: string,
    private readonly config: EngineConfig,
  ) {}

  /** The supertypes of the file's classes. */
  basesOf(file: string, { imports, inPackages }: Supertypes, watch?: Watch): Index {
    try {
      const wanted = imports.map(([, it]) => it);
      return this.follow(file, wanted, { depth: MEMBER_DEPTH, inPackages }, watch).index;
    } catch (error) {
      // Only warnings depend on this, and the compiler reports a file that does not parse.
      if (error instanceof WeftworkError) return EMPTY;
      throw error;
    }
  }

  /** What the file imports, and what it takes out of that by a dot. */
  shareOf(file: string, source: string, imports: [local: string, Import][], watch?: Watch): Share {
    const dotted = [...source.matchAll(/(?<![\w$.])([\w$]+)\.([\w$]+)/g)];
    const wanted = imports.flatMap(([local, { module, name }]) => {
      const members = dotted.flatMap(([, object, member]) =>
        object === local ? `${name === "*" ? "" : `${name}.`}${member}` : [],
      );
      return [...new Set([name, ...members])].map((name) => ({ module, name }));
    });
    // The order of a weaver's list must not show in a cache key.
    wanted.sort((a, b) => (`${a.module}#${a.name}` < `${b.module}#${b.name}` ? -1 : 1));
    return this.follow(file, wanted, { depth: 0, inPackages: true }, watch);
  }

  /** `reach` says at which step of `a.b.c` the imports stand, and whether to follow them into packages. */
  private follow(file: string, imports: Import[], reach: { depth: number; inPackages: boolean }, watch?: Watch): Share {
    const describe = this.config.describe.bind(this.config);
    const modules = new Modules(this.root, "types", { cache: this.cache, watch, describe });
    const index: Index = { links: {}, declarations: {} };
    const depths = new Map<Summary, number>();

    const add = (module: Module, summary: Summary | undefined, depth: number): void => {
      if (!summary || (depths.get(summary) ?? Infinity) <= depth) return;
      depths.set(summary, depth);
      index.declarations[summary.key] = summary.declaration;
      for (const home of summary.supertypes) follow(home, module, depth);
      for (const home of depth < MEMBER_DEPTH ? summary.uses : []) follow(home, module, depth + 1);
    };
    const follow = (home: Home, from: Module, depth: number): void => {
      if (home.form === "import") link(home.module, home.export, from.file, depth);
      if (home.form === "file" && home.id !== null) add(from, from.summaries?.[home.id], depth);
    };
    /** A relative `specifier` starts at the root, and `name` may be a path through namespaces. */
    const link = (specifier: string, name: string, importer: string, depth: number): void => {
      const target = specifier.startsWith("node:")
        ? undefined
        : modules.resolve(specifier, specifier.startsWith(".") ? undefined : importer);
      const start = target && (reach.inPackages || !isDependency(target)) ? modules.read(target) : undefined;
      const step = (found: Found | undefined, word: string): Found | undefined =>
        found?.local === undefined ? modules.findExport(found?.module, word) : undefined;
      const found = name.split(".").reduce(step, start && { module: start });
      // A CommonJS module may be the class itself.
      const { module, local } =
        (found && found.local === undefined && modules.findExport(found.module, "default")) || found || {};
      const summary = module?.summaries?.find((candidate) => candidate.name === local);
      index.links[`${specifier}#${name}`] = summary?.key ?? null;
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
    return { index, sources: modules.sources };
  }
}

/** As the engine spells it. */
function asSpecifier(joined: string): string {
  const normal = joined.replace(/\/$/, "").replace(/^\.$/, "");
  return normal.split("/")[0] === ".." ? normal : `./${normal}`;
}
