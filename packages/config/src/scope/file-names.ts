// Gives each source file its one identity: its real path, and the links through which the project reaches it.
import path from "node:path";
import { WeftworkError, type ConfigModule, type EngineConfig, type FileName } from "@weftwork/engine";
import { ancestors, isDependency, isFile, isInside, isOwnPackage, pathFrom, realPath, remember } from "@weftwork/files";
import { Modules } from "@weftwork/modules";
import { findLinks, type SymbolicLink } from "./links.js";

export class FileNames {
  private links: SymbolicLink[] | undefined;
  private aspects: Set<string> | undefined;

  /** `root` is a real path. */
  constructor(
    private readonly root: string,
    private readonly config: EngineConfig,
  ) {}

  /** `file` is absolute, as the host has it. */
  of(file: string): FileName {
    return remember(this, file, () => this.find(file));
  }

  private find(file: string): FileName {
    const [real, fromRoot] = [realPath(file), (it: string): string => pathFrom(this.root, it)];
    const located = real === file ? real : this.locate(file);
    this.links ??= findLinks(this.root, this.config.globs);
    const aspects = (): Set<string> =>
      (this.aspects ??= new Set(this.config.modules.flatMap((it) => this.filesOf(it))));
    return {
      path: fromRoot(real),
      links: this.links.flatMap(([link, to]) => (isInside(real, to) ? [fromRoot(link + real.slice(to.length))] : [])),
      location: located === real ? undefined : fromRoot(located),
      isAspect: !isDependency(fromRoot(real)) && aspects().has(real),
    };
  }

  /** With the links that lead to the config's folder followed, and those inside it kept. */
  locate(file: string): string {
    if (realPath(file) === file) return file;
    const start = ancestors(path.dirname(file)).find((folder) => realPath(folder) === this.root);
    return start === undefined ? realPath(file) : path.join(this.root, path.relative(start, file));
  }

  /** An installed package is known by its folder. One that is linked may hold the program's own code too, so only its
   * entry counts, and the files that declare the advice. */
  private filesOf({ specifier, candidates, exports }: ConfigModule): string[] {
    const file = candidates.map((candidate) => path.join(this.root, candidate)).find(isFile);
    if (file) return [realPath(file)];
    if (candidates.length > 0 || isOwnPackage(specifier)) return [];
    try {
      const modules = new Modules(this.root, "code");
      const entry = modules.resolve(specifier);
      if (entry === undefined || isDependency(entry)) return [];
      return [entry, ...exports.flatMap((name) => modules.findExport(modules.read(entry), name)?.module.file ?? [])];
    } catch (error) {
      // The compiler reports a module that does not parse.
      if (error instanceof WeftworkError) return [];
      throw error;
    }
  }
}
