// Vite, and Vitest on top of it.
import path from "node:path";
import { currentEnvironment, definedEnvironment } from "@weftwork/config";
import { toPosix } from "@weftwork/files";
import type { Driver } from "@weftwork/project";
import { hasNoOtherOnSources, isNotTheCode, lacksCommonJs, type Adapter } from "../bundler/adapter.js";
import { definedNames } from "../bundler/defined.js";
import { pluginFor } from "../bundler/plugin.js";
import { resolutionOf, type Aliases } from "../bundler/resolution.js";
import { reportAtEnd, type RollupContext } from "../rollup/adapter.js";
import { reachProjects } from "./vitest-projects.js";
import { report } from "../report.js";

interface ModuleGraph {
  getModulesByFile(file: string): Set<object> | undefined;
  invalidateModule(module: object): void;
}

interface ResolvedConfig {
  root: string;
  command: "serve" | "build";
  mode: string;
  define?: object;
  resolve: { alias?: Aliases; conditions?: string[] };
  optimizeDeps: { exclude?: string[] };
  logger: { warn(message: string): void };
}

interface VitestContext {
  vitest: { invalidateFile?(file: string): void };
  experimental_defineCacheKeyGenerator?: DefineKey;
  defineCacheKeyGenerator?: DefineKey;
}

type DefineKey = (generator: (file: { id: string; sourceCode: string }) => string | undefined) => void;

/** `anew` makes the plugin for another build. */
export function forVite(driver: Driver, anew: () => unknown): Adapter {
  const dependents = new Map<string, Set<string>>();
  let graphs: ModuleGraph[] = [];
  let isServing = false;
  let isAlone = false;
  let vitest: VitestContext["vitest"] | undefined;
  const depend = (file: string, dependency: string): void => {
    const key = toPosix(dependency);
    dependents.set(key, (dependents.get(key) ?? new Set<string>()).add(toPosix(file)));
  };

  const shared: Adapter = { hooks: {}, skips: isNotTheCode, isModule: lacksCommonJs, depend };
  const vite = {
    config({
      root = ".",
      test,
      plugins,
    }: {
      root?: string;
      test?: { projects?: unknown[] };
      plugins?: unknown;
    }): object {
      isAlone = hasNoOtherOnSources(plugins);
      driver.cwd = path.resolve(root);
      driver.environment = currentEnvironment();
      if (process.env.VITEST && test?.projects) report(reachProjects(test.projects, driver, anew));
      const runtime = driver.validProject()?.config.runtime ?? "weftwork";
      return {
        // A build bundles workers with plugins of their own.
        worker: { plugins: () => [pluginFor(driver, shared)] },
        // Vite's first scan does not see the imports that weaving adds, and it reloads the page when it finds one.
        optimizeDeps: { include: [runtime, `${runtime}/runtime`] },
        ssr: { noExternal: driver.validProject()?.includedPackages() ?? [] },
      };
    },
    configResolved({ root, command, mode, define, resolve, optimizeDeps, logger }: ResolvedConfig): void {
      driver.cwd = root;
      driver.defined = definedNames(define);
      // Vite takes a path that starts with a slash from the root, where there is such a file.
      const { aliases = [], conditions } = resolutionOf(root, resolve.alias, resolve.conditions);
      const fromRoot = aliases.filter(([, to]) => to.startsWith("/") && !to.startsWith(root));
      driver.resolution = {
        aliases: [...fromRoot.map(([find, to]) => [find, root + to] as (typeof aliases)[0]), ...aliases],
        conditions,
      };
      driver.environment = currentEnvironment(definedEnvironment(define, "Vite's define") ?? [mode, "Vite's mode"]);
      isServing = command === "serve";
      const packages = isServing && !process.env.VITEST ? (driver.validProject()?.includedPackages() ?? []) : [];
      for (const name of packages.filter((name) => !optimizeDeps.exclude?.includes(name)))
        logger.warn(`weftwork: Vite's dev server pre-bundles ${name}, unwoven.\n  List it in optimizeDeps.exclude.`);
    },
    configureServer(server: {
      environments?: Record<string, { moduleGraph: ModuleGraph }>;
      moduleGraph: ModuleGraph;
      config: ResolvedConfig;
    }): void {
      // A server loads files as they are asked for, and has no end. So the disk decides.
      report(driver.verdict({}), (message) => server.config.logger.warn(`warning: ${message}`));
      graphs = Object.values(server.environments ?? [server]).map(({ moduleGraph }) => moduleGraph);
    },
    // Of a file that imports the changed one, Vite would only refresh the imports.
    watchChange(changed: string): void {
      for (const file of dependents.get(toPosix(changed)) ?? []) {
        vitest?.invalidateFile?.(file);
        for (const graph of graphs) graph.getModulesByFile(file)?.forEach((module) => graph.invalidateModule(module));
      }
    },
    options(this: RollupContext): void {
      driver.runsOnce = !isServing && !this.meta.watchMode;
      driver.endPass();
    },
    buildStart(): void {
      if (driver.runsOnce) driver.joinPass();
      else if (!isServing) driver.startPass();
    },
    buildEnd(this: RollupContext, error?: unknown): void {
      if (!isServing) reportAtEnd(driver, this, error);
    },
    configureVitest(context: VitestContext): void {
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      vitest = context.vitest;
      define?.(({ id, sourceCode }) => {
        const file = id.replace(/\?.*$/, "");
        return driver.cacheKey(file, sourceCode, (dependency) => depend(file, dependency));
      });
    },
  };
  return { ...shared, hooks: vite, isAlone: () => isAlone };
}
