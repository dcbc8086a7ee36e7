// The one plugin behind every bundler's. What only one host needs is in a file of its own.
import path from "node:path";
import { isSourceFile } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { createUnplugin, createVitePlugin, type TransformResult, type UnpluginOptions } from "unplugin";
import { Build, SOURCE_ID } from "../build.js";
import type { Options } from "../options.js";
import type { Adapter } from "./adapter.js";
import { forEsbuild } from "./for-esbuild.js";
import { forRollup } from "./for-rollup.js";
import { forVite } from "./for-vite.js";
import { forWebpack } from "./for-webpack.js";
import { splitId } from "./ids.js";

export const unplugin = createUnplugin<Options | undefined, false>((options, { framework }) =>
  pluginFor(framework, new Build(options)),
);

function pluginFor(framework: string, build: Build, adapter = adapterFor(framework, build)): UnpluginOptions {
  return {
    name: "weftwork",
    enforce: "pre",
    transform: {
      ...({ order: "pre" } as object),
      filter: { id: SOURCE_ID },
      handler(source, id) {
        const [file, query] = splitId(id);
        if (!path.isAbsolute(file) || !isSourceFile(file) || adapter.skips?.(file, query, this)) return;
        try {
          return build.weave(file, source, {
            watch: (dependency) => {
              this.addWatchFile(dependency);
              adapter.depend?.(file, dependency);
            },
            warn: (message) => this.warn(message),
            isModule: adapter.isModule?.(source),
            imports: (project) => adapter.imports?.(project, file),
          }) as TransformResult;
        } catch (error) {
          if (!(error instanceof WeftworkError)) throw error;
          // Thrown instead, it would gain a stack trace, and esbuild would stop watching what can mend it.
          return void this.error(Object.assign(error, { stack: "" }));
        }
      },
    },
    ...adapter.hooks,
  };
}

function adapterFor(framework: string, build: Build): Adapter {
  switch (framework) {
    case "vite":
      return forVite(
        build,
        (adapter) => createVitePlugin(() => pluginFor(framework, build, adapter))(),
        () => unplugin.vite(build.options),
      );
    case "esbuild":
      return forEsbuild(build);
    case "webpack":
    case "rspack":
      return forWebpack(build);
    default:
      return forRollup(build, framework === "rollup");
  }
}
