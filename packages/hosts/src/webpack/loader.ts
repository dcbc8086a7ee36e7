// A webpack loader, for Turbopack and other hosts that take loaders but no plugins.
import { currentEnvironment } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { Driver, Passes } from "@weftwork/project";
import type { LoaderOptions } from "../options.js";
import { definedBy, environmentOf, unreadDefinitions, type WebpackOptions } from "./adapter.js";
import { resolutionOf } from "../bundler/resolution.js";
import { showSourceToTsLoader, type LoaderChain } from "./ts-loader.js";
import { report, withoutStack } from "../report.js";

interface LoaderContext extends LoaderChain {
  resourcePath: string;
  mode?: string;
  _compiler?: { options?: WebpackOptions };
  getOptions(): LoaderOptions;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: object): void;
}

const drivers = new Map<string, Driver>();
/** Each config of a list may get its own driver. */
const passes = new Passes();

export default function loader(this: LoaderContext, source: string, map?: object): void {
  const given = this.getOptions();
  const environment = currentEnvironment(environmentOf(this._compiler?.options ?? { mode: this.mode ?? "none" }));
  const { resolve } = this._compiler?.options ?? {};
  const resolution = resolutionOf(process.cwd(), resolve?.alias, resolve?.conditionNames);
  const defined = definedBy(this._compiler?.options ?? {});
  const key = JSON.stringify([given, environment, defined, resolution.conditions, resolution.aliases?.map(String)]);
  const driver = drivers.get(key) ?? new Driver(given.options, { environment, resolution });
  driver.defined = defined;
  const warn = (message: string): void => this.emitWarning(Object.assign(new Error(message), { stack: "" }));
  try {
    const watch = (file: string): void => this.addDependency(file);
    const output = driver.weave(this.resourcePath, source, { watch, warn, imports: "bundled" })?.output;
    // A loader is not told when the build ends, so the disk decides. Next.js has a hook for that.
    if (!drivers.has(key) && given.stamp === undefined) report(driver.verdict({ passes }), warn);
    if (!drivers.has(key)) report(unreadDefinitions(this._compiler?.options ?? {}), warn);
    drivers.set(key, driver);
    if (output) showSourceToTsLoader(this, source);
    this.callback(null, output?.code ?? source, output ? output.map : map);
  } catch (error) {
    this.callback(error instanceof WeftworkError ? withoutStack(error) : (error as Error));
  }
}
