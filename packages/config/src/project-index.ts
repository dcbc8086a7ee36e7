// The project index, one file's share at a time: the declarations behind its imports, and what those refer to.
import path from "node:path";
import type * as t from "@babel/types";
import type { EngineConfig, Facts, Home, Index, Summary } from "@weftwork/engine";
import { toPosix } from "./files.js";
import { Modules, type Found, type Module, type Sources, type Watch } from "./modules.js";

/** A weaver's description of a file, with every kind of join point. */
export type Describe = (ast: t.File, source: string) => Facts;

/** How many steps of `a.b.c` through the types of members are followed. Supertypes are followed to their end. */
const MEMBER_DEPTH = 2;

const NO_AST: t.File = { type: "File", program: { type: "Program", body: [], directives: [], sourceType: "module" } };

export interface Share {
  index: Index;
  sources: Sources;
}

export class ProjectIndex {
  private readonly cache = new Map<string, Module>();
  private readonly summaries = new WeakMap<Module, Summary[]>();

  constructor(
    private readonly root: string,
    private readonly config: EngineConfig,
  ) {}

  /** Keeps a module's names and summaries. The ASTs of a large project would take gigabytes. */
  private digest(module: Module, describe: Describe): Module {
    const declarations = new Map([...module.declarations.keys()].map((name) => [name, NO_AST]));
    const kept = { ...module, ast: NO_AST, declarations };
    const facts = declarations.size > 0 ? describe(module.ast, module.source) : undefined;
    this.summaries.set(kept, facts ? this.config.summarize(module.path, module.source, facts) : []);
    return kept;
  }

  shareOf(file: string, source: string, imports: Facts["imports"], describe: Describe, watch?: Watch): Share {
    const digest = (module: Module): Module => this.digest(module, describe);
    const modules = new Modules(this.root, "types", { cache: this.cache, watch, digest });
    const index: Index = { links: {}, declarations: {} };
    const depths = new Map<Summary, number>();

    const summariesOf = (module: Module): Summary[] => this.summaries.get(module) ?? [];
    const add = (module: Module, summary: Summary | undefined, depth: number): void => {
      if (!summary || (depths.get(summary) ?? Infinity) <= depth) return;
      depths.set(summary, depth);
      index.declarations[summary.key] = summary.declaration;
      for (const home of summary.supertypes) follow(home, module, depth);
      for (const home of depth < MEMBER_DEPTH ? summary.uses : []) follow(home, module, depth + 1);
    };
    const follow = (home: Home, from: Module, depth: number): void => {
      if (home.form === "import") link(home.module, home.export, from.file, depth);
      if (home.form === "file" && home.id !== null) add(from, summariesOf(from)[home.id], depth);
    };
    /** A relative `specifier` starts at the root, and `name` may be a path through namespaces. */
    const link = (specifier: string, name: string, importer: string, depth: number): void => {
      const start = specifier.startsWith("node:")
        ? undefined
        : modules.load(specifier, specifier.startsWith(".") ? undefined : importer);
      const step = (found: Found | undefined, word: string): Found | undefined =>
        found?.local === undefined ? modules.findExport(found?.module, word) : undefined;
      const found = name.split(".").reduce(step, start && { module: start });
      // A CommonJS module may be the class itself.
      const { module, local } =
        (found && found.local === undefined && modules.findExport(found.module, "default")) || found || {};
      const summary = module && summariesOf(module).find((candidate) => candidate.name === local);
      index.links[`${specifier}#${name}`] = summary?.key ?? null;
      if (module) add(module, summary, depth);
    };

    const folder = path.posix.dirname(toPosix(path.relative(this.root, file)));
    const dotted = [...source.matchAll(/(?<![\w$.])([\w$]+)\.([\w$]+)/g)];
    for (const [local, { module, name }] of imports) {
      const specifier = module.startsWith(".") ? asSpecifier(path.posix.join(folder, module)) : module;
      const members = new Set(
        dotted
          .filter(([, object]) => object === local)
          .map(([, , member]) => (name === "*" ? member : `${name}.${member}`)),
      );
      for (const wanted of [name, ...members]) link(specifier, wanted ?? name, file, 0);
    }
    return { index, sources: modules.sources };
  }
}

/** As the engine spells it. */
function asSpecifier(joined: string): string {
  const normal = joined.replace(/\/$/, "").replace(/^\.$/, "");
  return normal.split("/")[0] === ".." ? normal : `./${normal}`;
}
