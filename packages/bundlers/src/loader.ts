// A webpack loader, for Turbopack and other hosts that take loaders but no plugins.
import { WeftworkError } from "@weftwork/engine";
import { Build } from "./build.js";
import type { LoaderOptions } from "./options.js";

interface LoaderContext {
  resourcePath: string;
  getOptions(): LoaderOptions;
  addDependency(file: string): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: object): void;
}

const builds = new Map<string, Build>();

export default function loader(this: LoaderContext, source: string, map?: object): void {
  const given = this.getOptions();
  const key = JSON.stringify(given);
  const build = builds.get(key) ?? new Build(given.options);
  builds.set(key, build);
  try {
    const output = build.weave(this.resourcePath, source, {
      watch: (file) => this.addDependency(file),
      warn: (message) => this.emitWarning(Object.assign(new Error(message), { stack: "" })),
    });
    this.callback(null, output?.code ?? source, output ? output.map : map);
  } catch (error) {
    this.callback(error instanceof WeftworkError ? Object.assign(error, { stack: error.message }) : (error as Error));
  }
}
