// webpack and Rspack.
import { currentEnvironment, definedEnvironment, type Told } from "@weftwork/config";
import { warning, type Diagnostic } from "@weftwork/engine";
import { isWeavable } from "@weftwork/files";
import type { Driver } from "@weftwork/project";
import type { Adapter } from "../bundler/adapter.js";
import { definedNames } from "../bundler/defined.js";
import { splitId } from "../bundler/ids.js";
import { resolutionOf, type Aliases } from "../bundler/resolution.js";
import { siblingsOf } from "./passes.js";
import { showSourceToTsLoader, type LoaderChain } from "./ts-loader.js";

interface Module {
  type?: string;
  resource?: string;
  userRequest?: string;
  /** It lists the module's loaders. */
  identifier(): string;
}

interface Hook<Value> {
  tap(name: string, callback: (value: Value) => void): void;
}

interface Compilation {
  compiler: Compiler;
  errors: unknown[];
  warnings: unknown[];
  hooks: { finishModules: Hook<Iterable<Module>> };
}

export interface WebpackOptions {
  mode?: string;
  optimization?: { nodeEnv?: string | false };
  /** DefinePlugin keeps what it was given under one of these keys. */
  plugins?: ({ definitions?: object; _args?: unknown[] } | null | false | undefined)[];
  resolve?: { alias?: Aliases | false; conditionNames?: string[] };
  cache?: boolean | { type?: string; version?: string };
}

interface Compiler {
  context: string;
  options: WebpackOptions;
  webpack: { WebpackError: new (message: string) => Error };
  hooks: { compile: Hook<unknown>; compilation: Hook<Compilation>; afterCompile: Hook<Compilation> };
}

/** These make text or an address of a file. */
const ASSET_LOADER = /[\\/](raw|file|url)-loader[\\/]/;

function definitionsOf({ plugins = [] }: WebpackOptions): object[] {
  return plugins.flatMap((plugin) => {
    const given = plugin && (plugin.definitions ?? plugin._args?.[0]);
    return given && typeof given === "object" ? [given] : [];
  });
}

export function definedBy(options: WebpackOptions): string[] {
  const plugins = options.plugins?.filter((it) => it && it.constructor.name.includes("Define"));
  return definitionsOf({ plugins }).flatMap((it) => definedNames(it));
}

/** About a part of the host that is in no public API, and that this version lacks. `loss` completes "so …". */
function missingPart(part: string, loss: string): Diagnostic {
  const cause = `This version of the bundler does not show ${part}, so ${loss}.`;
  return warning(
    "host-setup",
    "Weftwork's plugin",
    cause,
    "Update Weftwork, or use a version that docs/setup.md lists.",
  );
}

export function unreadDefinitions({ plugins = [] }: WebpackOptions): Diagnostic[] {
  const defining = plugins.filter((plugin) => plugin && plugin.constructor.name === "DefinePlugin");
  if (definitionsOf({ plugins: defining }).length === defining.length) return [];
  return [missingPart("what DefinePlugin defines", "a NODE_ENV that is defined there does not choose the aspects")];
}

export function environmentOf(options: WebpackOptions): Told | undefined {
  const { mode = "production", optimization } = options;
  const [defined] = definitionsOf(options).flatMap((it) => [definedEnvironment(it, "DefinePlugin")].filter(Boolean));
  const nodeEnv = optimization?.nodeEnv;
  if (defined || (nodeEnv && nodeEnv !== mode)) return defined ?? [String(nodeEnv), "optimization.nodeEnv"];
  return mode === "none" ? undefined : [mode, "the bundler's mode"];
}

export function forWebpack(driver: Driver): Adapter {
  /** By message. */
  const missingParts = new Map<string, Diagnostic>();
  const isAsset = (module: Module | undefined): boolean =>
    module?.type?.startsWith("asset") === true || ASSET_LOADER.test(module?.identifier() ?? "");

  const takeStock = (modules: Module[]): void => {
    driver.leavesOut(modules.flatMap((it) => (it.identifier().startsWith("external") ? [it.userRequest ?? ""] : [])));
    for (const module of modules.filter((it) => it.resource && it.type?.startsWith("javascript") && !isAsset(it))) {
      const [file] = splitId(module.resource ?? "");
      if (!isWeavable(file)) continue;
      if (module.identifier().includes("unplugin")) driver.hasWoven(file);
      else
        driver.shouldHaveWoven(
          file,
          "its import turns the configured loaders off",
          'Remove the "!!" or "-!" from that import.',
        );
    }
  };

  const apply = (compiler: Compiler): void => {
    const { cache, resolve } = compiler.options;
    driver.cwd = compiler.context;
    driver.defined = definedBy(compiler.options);
    driver.resolution = resolutionOf(driver.cwd, resolve?.alias, resolve?.conditionNames);
    driver.environment = currentEnvironment(environmentOf(compiler.options));
    // Files are watched one by one. This is for what is in no file: the environment, and what a script config read.
    if (typeof cache === "object" && cache.type !== "memory")
      cache.version = `${cache.version ?? ""}|weftwork:${driver.validProject()?.stamp}|${driver.defined}`;
    const { passes, pending } = siblingsOf(compiler);
    for (const found of unreadDefinitions(compiler.options)) missingParts.set(found.message, found);
    compiler.hooks.compile.tap("weftwork", () => driver.startPass());
    compiler.hooks.compilation.tap("weftwork", ({ hooks }) =>
      hooks.finishModules.tap("weftwork", (modules) => driver.during(() => takeStock([...modules]))),
    );
    compiler.hooks.afterCompile.tap("weftwork", ({ compiler: current, errors, warnings }) => {
      if (current !== compiler || errors.length > 0) return;
      pending.delete(compiler);
      const found = [...missingParts.values(), ...driver.verdict({ passes })];
      if (pending.size === 0) found.push(...driver.during(() => passes.verdict()));
      for (const { severity, message } of found)
        (severity === "error" ? errors : warnings).push(new compiler.webpack.WebpackError(message));
    });
  };
  return {
    hooks: { webpack: apply, rspack: apply },
    skips(_file, _query, context) {
      const native = context.getNativeBuildContext?.() as { loaderContext?: { _module?: Module } } | undefined;
      const module = native?.loaderContext?._module;
      if (!module) {
        const found = missingPart(
          "a loader its module",
          "a source that is imported as text or as an asset is woven too",
        );
        missingParts.set(found.message, found);
      }
      return isAsset(module);
    },
    afterWeaving(source, context) {
      const native = context.getNativeBuildContext?.() as { loaderContext?: LoaderChain } | undefined;
      if (native?.loaderContext) showSourceToTsLoader(native.loaderContext, source);
    },
  };
}
