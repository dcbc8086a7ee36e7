// Rollup and Rolldown.
import { currentEnvironment, definedEnvironment } from "@weftwork/config";
import { isTypeScript, readIfPresent } from "@weftwork/files";
import { compileWithSwc, dialectOf } from "@weftwork/transform";
import { SOURCE_ID, report, type Build } from "../build.js";
import { isNotTheCode, lacksCommonJs, type Adapter } from "../bundler/adapter.js";
import { definedNames } from "../bundler/defined.js";
import { resolutionOf, type Aliases } from "../bundler/resolution.js";

export interface RollupContext {
  meta: { watchMode: boolean };
  warn(message: string): void;
  addWatchFile(file: string): void;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): { importedIds: readonly string[] } | null;
}

export function reportAtEnd(build: Build, context: RollupContext, error: unknown): void {
  // What is bundled has a path for its id by now.
  if (!error && build.soundProject()?.includedPackages().length)
    build.leavesOut([...context.getModuleIds()].flatMap((id) => context.getModuleInfo(id)?.importedIds ?? []));
  const found = error ? [] : build.verdict({ isWhole: true });
  build.endPass();
  report(found, (message) => context.warn(message));
}

interface InputOptions {
  cwd?: string;
  plugins: { name?: string }[];
}

interface RolldownOptions {
  cwd?: string;
  resolve?: { alias?: Aliases; conditionNames?: string[] };
  transform?: { define?: object };
  define?: object;
}

export function forRolldown(build: Build): Adapter {
  const hooks = {
    options({ cwd = build.cwd, resolve, transform, define = transform?.define }: RolldownOptions): void {
      build.defined = definedNames(define);
      build.resolution = resolutionOf(cwd, resolve?.alias, resolve?.conditionNames);
      build.environment = currentEnvironment(definedEnvironment(define, "Rolldown's define"));
    },
    buildStart({ cwd }: InputOptions): void {
      build.cwd = cwd ?? build.cwd;
      build.startPass();
    },
    buildEnd(this: RollupContext, error?: unknown): void {
      reportAtEnd(build, this, error);
    },
  };
  return { hooks, skips: isNotTheCode };
}

export function forRollup(build: Build): Adapter {
  let loadsCompiled = false;
  const compiledHere = new Set<string>();

  /** @rollup/plugin-typescript hands over only compiled code, so a file with advice is woven and compiled as it loads. */
  function load(this: RollupContext, file: string): object | undefined {
    compiledHere.delete(file);
    const source = loadsCompiled && isTypeScript(file) ? readIfPresent(file)?.toString() : undefined;
    if (source === undefined) return undefined;
    compiledHere.add(file);
    this.addWatchFile(file);
    const host = { watch: (it: string) => this.addWatchFile(it), warn: (it: string) => this.warn(it), isModule: true };
    const woven = build.weave(file, source, { ...host, isAsWritten: true });
    const project = woven && build.project(file);
    if (!project) return undefined;
    const job = { file, source, project, format: "module", settings: { compiler: "swc", sourceMaps: true } } as const;
    return compileWithSwc(
      job,
      build.during(() => dialectOf(file, source, job.format, job.settings)),
      woven,
    );
  }

  const hooks = {
    ...forRolldown(build).hooks,
    buildStart({ plugins }: InputOptions): void {
      loadsCompiled = plugins.some(({ name }) => name === "typescript");
      build.startPass();
    },
    load: { order: "pre", handler: load },
    // Outside watch mode, a cache from an earlier build knows nothing of the files that weaving read.
    shouldTransformCachedModule(this: RollupContext, { id }: { id: string }): true | null {
      return !this.meta.watchMode && SOURCE_ID.test(id) ? true : null;
    },
  };
  return {
    hooks,
    skips: (file, query) => compiledHere.has(file) || isNotTheCode(file, query),
    isModule: lacksCommonJs,
  };
}
