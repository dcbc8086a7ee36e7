// The project index, one file's share at a time: the declarations behind its imports, and what those refer to.
import path from "node:path";
import type * as t from "@babel/types";
import { WeftworkError } from "@weftwork/engine";
import type { ClassFact, EngineConfig, Facts, Home, Index, Reference, Summary } from "@weftwork/engine";
import { isDependency, toPosix } from "./files.js";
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

  /** The supertypes of the file's classes. Those in packages are read only for a class that has an annotation. */
  basesOf(
    file: string,
    source: string,
    { classes, imports }: Facts,
    describe: Describe,
    watch?: Watch,
  ): Index | undefined {
    const rootOf = (reference: Reference | undefined): string | null | undefined =>
      reference?.form === "member"
        ? rootOf(reference.object)
        : reference && "name" in reference
          ? reference.name
          : null;
    const wordsOf = (text: string): string[] => text.match(/[\p{ID_Continue}$]+/gu) ?? [];
    const named = new Set(
      classes.flatMap((it) => [rootOf(it.extends), ...it.implements.flatMap((span) => wordsOf(source.slice(...span)))]),
    );
    // The engine looks through aliases.
    const aliases = [...named].some(Boolean)
      ? [...source.matchAll(/\b(?:type|const) ([\w$]+)[^=;\n]*=([^;\n]*)/g)]
      : [];
    for (const name of named)
      for (const [, alias, value = ""] of aliases) if (alias === name) wordsOf(value).forEach((it) => named.add(it));
    const wanted = imports.filter(([local]) => named.has(local));
    if (wanted.length === 0 || classes.every(({ ambient }) => ambient)) return undefined;
    const isAnnotated = ({ marks }: ClassFact): boolean =>
      Boolean(marks.decorators?.length) ||
      marks.anchors.some((at) => /@[A-Z](?:(?!\*\/)[^])*\*\/\s*$/.test(source.slice(Math.max(at - 2000, 0), at)));
    try {
      const reach = { depth: MEMBER_DEPTH, packages: classes.some(isAnnotated) };
      return this.shareOf(file, source, wanted, describe, watch, reach).index;
    } catch (error) {
      // Only warnings depend on this, and the compiler reports a file that does not parse.
      if (error instanceof WeftworkError) return undefined;
      throw error;
    }
  }

  /** `reach` says at which step of `a.b.c` the imports stand, and whether to follow them into packages. */
  shareOf(
    file: string,
    source: string,
    imports: Facts["imports"],
    describe: Describe,
    watch?: Watch,
    reach = { depth: 0, packages: true },
  ): Share {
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
      const target = specifier.startsWith("node:")
        ? undefined
        : modules.resolve(specifier, specifier.startsWith(".") ? undefined : importer);
      const start = target && (reach.packages || !isDependency(target)) ? modules.read(target) : undefined;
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
      for (const wanted of [name, ...members]) link(specifier, wanted ?? name, file, reach.depth);
    }
    return { index, sources: modules.sources };
  }
}

/** As the engine spells it. */
function asSpecifier(joined: string): string {
  const normal = joined.replace(/\/$/, "").replace(/^\.$/, "");
  return normal.split("/")[0] === ".." ? normal : `./${normal}`;
}
