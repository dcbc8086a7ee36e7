// webpack and Rspack.
import { currentEnvironment } from "@weftwork/transform";
import type { Build } from "../build.js";
import type { Adapter } from "./adapter.js";

interface Compilation {
  compiler: Compiler;
  errors: unknown[];
  warnings: Error[];
}

interface Compiler {
  context: string;
  options: { mode?: string; context?: string; cache?: boolean | { type?: string; version?: string } };
  webpack: { WebpackError: new (message: string) => Error };
  hooks: { afterCompile: { tap(name: string, callback: (compilation: Compilation) => void): void } };
}

export function forWebpack(build: Build): Adapter {
  const apply = (compiler: Compiler): void => {
    const { mode = "production", cache } = compiler.options;
    build.cwd = compiler.context;
    build.environment = currentEnvironment(mode === "production" ? mode : "development");
    // Files are watched one by one. This is for what is in no file: the environment, and what a script config read.
    if (typeof cache === "object" && cache.type !== "memory")
      cache.version = `${cache.version ?? ""}|weftwork:${build.soundProject()?.stamp}`;
    compiler.hooks.afterCompile.tap("weftwork", ({ compiler: current, errors, warnings }) => {
      if (current !== compiler || errors.length > 0) return;
      warnings.push(...build.finalWarnings().map((message) => new compiler.webpack.WebpackError(message)));
    });
  };
  return {
    hooks: { webpack: apply, rspack: apply },
    skips(_, context) {
      const native = context.getNativeBuildContext?.() as
        { loaderContext?: { _module?: { type?: string } } } | undefined;
      return native?.loaderContext?._module?.type?.startsWith("asset") === true;
    },
  };
}
