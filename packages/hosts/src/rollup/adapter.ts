// Rollup and Rolldown.
import path from "node:path";
import { currentEnvironment, definedEnvironment } from "@weftwork/config";
import { isSourceFile, isTypeScript, isWeavable, readText } from "@weftwork/files";
import { compileWithSwc, dialectOf } from "@weftwork/transform";
import { weaveText, type Driver, type Passes, type TextInput, type WovenFile } from "@weftwork/project";
import { hasNoOtherOnSources, isNotTheCode, lacksCommonJs, type Adapter } from "../bundler/adapter.js";
import { definedNames } from "../bundler/defined.js";
import { SOURCE_ID } from "../bundler/ids.js";
import { resolutionOf, type Aliases } from "../bundler/resolution.js";
import { report } from "../report.js";

const WITH_SWC = { compiler: "swc", sourceMaps: true } as const;

export interface RollupContext {
  meta: { watchMode: boolean };
  warn(message: string): void;
  addWatchFile(file: string): void;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): { importedIds: readonly string[]; dynamicallyImportedIds: readonly string[] } | null;
}

/** With `passes`, the build may be one of several, and so need not have all the program's files. */
export function reportAtEnd(driver: Driver, context: RollupContext, error: unknown, passes?: Passes): void {
  const importsOf = (id: string): string[] => {
    const info = context.getModuleInfo(id);
    return info ? [...info.importedIds, ...info.dynamicallyImportedIds] : [];
  };
  // What is bundled has a path for its id by now.
  if (!error && driver.validProject()?.includedPackages().length)
    driver.leavesOut([...context.getModuleIds()].flatMap(importsOf));
  const sources = (): string[] => [...context.getModuleIds()].filter((id) => path.isAbsolute(id) && isSourceFile(id));
  const found = error ? [] : driver.verdict({ isWhole: !passes, passes, sources });
  driver.endPass();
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
  plugins?: unknown;
  experimental?: { devMode?: unknown; incrementalBuild?: unknown };
}

export function forRolldown(driver: Driver): Adapter {
  let given: RolldownOptions = {};
  /** The files that have changed under a watcher which the options did not show. */
  const edited = new Set<string>();
  const hooks = {
    options(this: RollupContext, options: RolldownOptions): void {
      const { cwd = driver.cwd, resolve, transform, define = transform?.define, experimental } = (given = options);
      driver.cwd = cwd;
      driver.runsOnce = !this.meta.watchMode && !experimental?.devMode && !experimental?.incrementalBuild;
      driver.endPass();
      driver.defined = definedNames(define);
      driver.resolution = resolutionOf(cwd, resolve?.alias, resolve?.conditionNames);
      driver.environment = currentEnvironment(definedEnvironment(define, "Rolldown's define"));
    },
    buildStart({ cwd }: InputOptions): void {
      driver.cwd = cwd ?? driver.cwd;
      if (driver.runsOnce) driver.joinPass();
      else driver.startPass();
    },
    watchChange(file: string): void {
      if (driver.runsOnce || edited.size > 0) edited.add(file);
      driver.runsOnce = false;
    },
    buildEnd(this: RollupContext, error?: unknown): void {
      const why = "Rolldown was told to pass over this file before it was edited";
      for (const file of [...edited].filter((it) => isWeavable(it) && this.getModuleInfo(it)))
        driver.shouldHaveWoven(file, why, "Start Rolldown again, and set experimental.devMode for its dev().");
      reportAtEnd(driver, this, error);
    },
  };
  return { hooks, skips: isNotTheCode, isAlone: () => hasNoOtherOnSources(given.plugins) };
}

export function forRollup(driver: Driver): Adapter {
  let loadsCompiled = false;
  const compiledHere = new Set<string>();

  /** @rollup/plugin-typescript hands over only compiled code, so a file with advice is woven and compiled as it loads. */
  function load(this: RollupContext, file: string): object | undefined {
    compiledHere.delete(file);
    const source = loadsCompiled && isTypeScript(file) ? readText(file) : undefined;
    if (source === undefined) return undefined;
    compiledHere.add(file);
    this.addWatchFile(file);
    const weaver = (input: TextInput): WovenFile => {
      const woven = weaveText(input);
      if (!woven.output) return woven;
      const job = { ...input, imports: undefined, format: "module", settings: WITH_SWC } as const;
      return { ...woven, output: compileWithSwc(job, dialectOf(file, source, job.format, WITH_SWC), woven.output) };
    };
    return driver.weaveWith(weaver, file, source, {
      watch: (dependency) => this.addWatchFile(dependency),
      warn: (message) => this.warn(message),
      imports: "bundled",
      isModule: () => true,
      isAsWritten: true,
    })?.output;
  }

  const hooks = {
    ...forRolldown(driver).hooks,
    buildStart({ plugins }: InputOptions): void {
      loadsCompiled = plugins.some(({ name }) => name === "typescript");
      driver.startPass();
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
