// The one plugin behind every bundler's. What only one host needs is in a file of its own.
import path from "node:path";
import { isSourceFile } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { createUnplugin, type TransformResult, type UnpluginOptions } from "unplugin";
import { Build, SOURCE_ID } from "../build.js";
import type { Options } from "../options.js";
import type { Adapter } from "./adapter.js";
import { forEsbuild } from "./for-esbuild.js";
import { forRollup } from "./for-rollup.js";
import { forVite } from "./for-vite.js";
import { forWebpack } from "./for-webpack.js";
import { refuseIfStripped } from "./stripped.js";

/** These ask for a file's text or address, and not for its code. */
const NOT_CODE = /[?&](?:raw|url|inline|worker|sharedworker)(?:[&=]|$)/;

export const unplugin = createUnplugin<Options | undefined, false>((options, { framework }): UnpluginOptions => {
  const build = new Build(options);
  const adapter = adapterFor(framework, build, options);
  return {
    name: "weftwork",
    enforce: "pre",
    transform: {
      ...({ order: "pre" } as object),
      filter: { id: SOURCE_ID },
      handler(source, id) {
        const file = path.normalize(id.replace(/\?.*$/, ""));
        if (!path.isAbsolute(file) || !isSourceFile(file) || NOT_CODE.test(id) || adapter.skips?.(file, this)) return;
        try {
          refuseIfStripped(build, file, source);
          return build.weave(file, source, {
            watch: (dependency) => {
              this.addWatchFile(dependency);
              adapter.depend?.(file, dependency);
            },
            warn: (message) => this.warn(message),
            isModule: adapter.isModule?.(source),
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
});

function adapterFor(framework: string, build: Build, options: Options | undefined): Adapter {
  switch (framework) {
    case "vite":
      return forVite(build, () => unplugin.vite(options));
    case "esbuild":
      return forEsbuild(build);
    case "webpack":
    case "rspack":
      return forWebpack(build);
    default:
      return forRollup(build, framework === "rollup");
  }
}
