// Rollup and Rolldown.
import { currentEnvironment, definedEnvironment, isTypeScript, readIfPresent } from "@weftwork/config";
import { transform } from "@weftwork/transform";
import { SOURCE_ID, report, type Build } from "../build.js";
import { asksForAsset, lacksCommonJs, type Adapter } from "./adapter.js";

export interface RollupContext {
  meta: { watchMode: boolean };
  warn(message: string): void;
  addWatchFile(file: string): void;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): { importedIds: readonly string[] } | null;
}

export function reportAtEnd(build: Build, context: RollupContext, error: unknown): void {
  if (error) return;
  // What is bundled has a path for its id by now.
  if (build.soundProject()?.includedPackages().length)
    build.leavesOut([...context.getModuleIds()].flatMap((id) => context.getModuleInfo(id)?.importedIds ?? []));
  report(build.verdict({ isWhole: true }), (message) => context.warn(message));
}

export function forRollup(build: Build, isRollup: boolean): Adapter {
  let loadsCompiled = false;
  const compiledHere = new Set<string>();
  const hooks = {
    options({ transform, define = transform?.define }: { transform?: { define?: object }; define?: object }): void {
      build.environment = currentEnvironment(definedEnvironment(define, "Rolldown's define"));
    },
    buildStart({ plugins, cwd }: { plugins: { name?: string }[]; cwd?: string }): void {
      build.cwd = cwd ?? build.cwd;
      loadsCompiled = plugins.some(({ name }) => name === "typescript");
    },
    buildEnd(this: RollupContext, error?: unknown): void {
      reportAtEnd(build, this, error);
    },
  };

  /** @rollup/plugin-typescript hands over only compiled code, so a file with advice is woven and compiled as it loads. */
  function load(this: RollupContext, file: string): object | undefined {
    compiledHere.delete(file);
    const source = loadsCompiled && isTypeScript(file) ? readIfPresent(file)?.toString() : undefined;
    if (source === undefined) return undefined;
    compiledHere.add(file);
    this.addWatchFile(file);
    const host = { watch: (it: string) => this.addWatchFile(it), warn: (it: string) => this.warn(it), isModule: true };
    const project = build.weave(file, source, host) && build.project(file);
    if (!project) return undefined;
    const settings = { compiler: "babel", sourceMaps: true } as const;
    // Its warnings have just been given.
    return transform({ file, source, format: "module", project, settings, report() {} });
  }

  const rollup = {
    ...hooks,
    load: { order: "pre", handler: load },
    // Outside watch mode, a cache from an earlier build knows nothing of the files that weaving read.
    shouldTransformCachedModule(this: RollupContext, { id }: { id: string }): true | null {
      return !this.meta.watchMode && SOURCE_ID.test(id) ? true : null;
    },
  };
  return {
    hooks: { rollup, rolldown: hooks },
    skips: (file, query) => compiledHere.has(file) || asksForAsset(query),
    isModule: (source) => isRollup && lacksCommonJs(source),
  };
}
