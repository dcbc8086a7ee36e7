// Vite, and Vitest on top of it.
import path from "node:path";
import { currentEnvironment, definedEnvironment, type Project } from "@weftwork/config";
import { warning } from "@weftwork/engine";
import { toPosix } from "@weftwork/files";
import type { Driver } from "@weftwork/project";
import { hasNoOtherOnSources, isNotTheCode, lacksCommonJs, type Adapter } from "../bundler/adapter.js";
import { definedNames } from "../bundler/defined.js";
import { pluginFor } from "../bundler/plugin.js";
import { resolutionOf } from "../bundler/resolution.js";
import { reportAtEnd, type RollupContext } from "../rollup/adapter.js";
import { environmentsOf, type EnvironmentOptions, type ResolvedConfig, type UserConfig } from "./config.js";
import { runtimeEntries, unwovenPackages } from "./packages.js";
import { dropHeld, judgePasses, passesOf } from "./passes.js";
import { reachProjects } from "./vitest-projects.js";
import { report } from "../report.js";

interface ModuleGraph {
  getModulesByFile(file: string): Set<object> | undefined;
  invalidateModule(module: object): void;
}

interface VitestContext {
  vitest: { invalidateFile?(file: string): void };
  project?: { config?: { fsModuleCache?: boolean; experimental?: { fsModuleCache?: boolean } } };
  experimental_defineCacheKeyGenerator?: DefineKey;
  defineCacheKeyGenerator?: DefineKey;
}

type DefineKey = (generator: (file: { id: string; sourceCode: string }) => string | undefined) => void;

/** `anew` makes the plugin for another build. */
export function forVite(driver: Driver, anew: () => unknown): Adapter {
  const dependents = new Map<string, Set<string>>();
  let graphs: ModuleGraph[] = [];
  let isServing = false;
  let listed: unknown;
  let resolved: ResolvedConfig | undefined;
  let vitest: VitestContext["vitest"] | undefined;
  const depend = (file: string, dependency: string): void => {
    const key = toPosix(dependency);
    dependents.set(key, (dependents.get(key) ?? new Set<string>()).add(toPosix(file)));
  };

  // Vite has not yet told its mode and aliases, so this is not the project that will weave.
  const earlyProject = (): Project | undefined => driver.validProject(undefined, { skipsScan: true });

  const shared: Adapter = { hooks: {}, skips: isNotTheCode, isModule: lacksCommonJs, depend };
  const vite = {
    config({ root = ".", test, plugins }: UserConfig, { command }: { command: string }): object {
      listed = plugins;
      driver.cwd = path.resolve(root);
      driver.environment = currentEnvironment();
      if (process.env.VITEST && test?.projects) report(reachProjects(test.projects, driver, anew));
      const project = earlyProject();
      return {
        // A build bundles workers with plugins of their own.
        worker: { plugins: () => [pluginFor(driver, shared)] },
        optimizeDeps: { include: runtimeEntries(project) },
        // Vitest reads this. In a build, the key would add an environment that the user does not have.
        ...(command === "serve" && { ssr: { noExternal: project?.includedPackages() ?? [] } }),
      };
    },
    // A server's environment would leave the packages to Node. One that is not named `client` is a server by default.
    configEnvironment(name: string, { consumer }: EnvironmentOptions): object | undefined {
      const isServer = consumer ? consumer === "server" : name !== "client";
      const noExternal = earlyProject()?.includedPackages() ?? [];
      return isServer && noExternal.length > 0 ? { resolve: { noExternal } } : undefined;
    },
    configResolved(config: ResolvedConfig): void {
      const { root, command, mode, define, resolve, ssr } = config;
      resolved = config;
      driver.cwd = root;
      const defines = [define, ...environmentsOf(config).map(([, options]) => options.define)];
      driver.defined = [...new Set(defines.flatMap((it) => definedNames(it)))];
      // Vite takes a path that starts with a slash from the root, where there is such a file.
      const { aliases = [], conditions } = resolutionOf(root, resolve.alias, resolve.conditions);
      const fromRoot = aliases.filter(([, to]) => to.startsWith("/") && !to.startsWith(root));
      driver.resolution = {
        aliases: [...fromRoot.map(([find, to]) => [find, root + to] as (typeof aliases)[0]), ...aliases],
        conditions,
      };
      driver.environment = currentEnvironment(definedEnvironment(define, "Vite's define") ?? [mode, "Vite's mode"]);
      isServing = command === "serve";
      // Vite 5 calls no `configEnvironment`.
      if (!config.environments && ssr.noExternal !== true)
        ssr.noExternal = [ssr.noExternal ?? [], driver.validProject()?.includedPackages() ?? []].flat();
    },
    configureServer(server: {
      environments?: Record<string, { moduleGraph: ModuleGraph }>;
      moduleGraph: ModuleGraph;
      config: ResolvedConfig;
    }): void {
      // A server loads files as they are asked for, and has no end. So the disk decides.
      const found = driver.verdict({ passes: passesOf(driver) });
      const project = driver.validProject();
      if (project) found.push(...unwovenPackages(project, server.config));
      report(found, (message) => server.config.logger.warn(`warning: ${message}`));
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
      if (isServing || !resolved) return;
      const config = resolved;
      const passes = passesOf(driver);
      dropHeld(passes);
      reportAtEnd(driver, this, error, passes);
      if (!error) driver.during(() => judgePasses(passes, config, (message) => this.warn(message)));
    },
    configureVitest(context: VitestContext): void {
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      vitest = context.vitest;
      const settings = context.project?.config;
      if (!define && (settings?.fsModuleCache ?? settings?.experimental?.fsModuleCache)) {
        const cause =
          "This Vitest lets no plugin add to its cache keys, so its cache can hide an edit of Weftwork's config.";
        report([warning("host-setup", "Vitest", cause, "Turn fsModuleCache off, or update Weftwork.")]);
      }
      define?.(({ id, sourceCode }) => {
        const file = id.replace(/\?.*$/, "");
        return driver.cacheKey(file, sourceCode, (dependency) => depend(file, dependency));
      });
    },
  };
  const isAlone = (): boolean => {
    const builds = resolved
      ? [resolved, ...environmentsOf(resolved).map(([, it]) => it)].map(({ build }) => build)
      : [];
    return hasNoOtherOnSources([
      listed,
      builds.map((it) => [it?.rollupOptions?.plugins, it?.rolldownOptions?.plugins]),
    ]);
  };
  return { ...shared, hooks: vite, isAlone };
}
