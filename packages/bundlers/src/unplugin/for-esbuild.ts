import path from "node:path";
import type { Build } from "../build.js";
import type { Adapter } from "./adapter.js";

interface PluginBuild {
  initialOptions: { absWorkingDir?: string; loader?: Record<string, string>; logLevel?: string };
  onEnd(callback: (result: { errors: unknown[] }) => { warnings: { text: string }[] }): void;
}

const CODE_LOADERS = ["js", "jsx", "ts", "tsx"];

export function forEsbuild(build: Build): Adapter {
  let loaders: Record<string, string> = {};
  const loaderOf = (file: string): string => loaders[path.extname(file)] ?? path.extname(file).replace(/^\.[cm]?/, "");
  const setup = ({ initialOptions, onEnd }: PluginBuild): void => {
    build.cwd = initialOptions.absWorkingDir ?? build.cwd;
    loaders = initialOptions.loader ?? {};
    onEnd(({ errors }) => {
      const messages = errors.length > 0 ? [] : build.finalWarnings();
      // esbuild puts these in its result, but has printed its log by now.
      if (initialOptions.logLevel !== "silent" && initialOptions.logLevel !== "error")
        for (const message of messages) console.warn(`warning: ${message}`);
      return { warnings: messages.map((text) => ({ text })) };
    });
  };
  return {
    hooks: { esbuild: { setup, onLoadFilter: /\.[cm]?[jt]sx?$/, loader: (_: string, file: string) => loaderOf(file) } },
    skips: (file) => !CODE_LOADERS.includes(loaderOf(file)),
  };
}
