// Metro's cache knows a file's own text and the Babel config, but nothing that a Babel plugin reads.
import { stampOfWorkingDirectory } from "@weftwork/babel-plugin/host-caches";
import type { Options } from "../options.js";

/** Around the config in metro.config.js. `options` are those of the Babel plugin, which does the weaving. */
export function withWeftwork<Config extends object | Promise<object>>(config: Config, options: Options = {}): Config {
  if (config instanceof Promise) return config.then((it: object) => withWeftwork(it, options)) as Config;
  // Metro calls such a config with its defaults.
  if (typeof config === "function")
    return ((...args: unknown[]) => withWeftwork(config(...args) as object, options)) as Config;
  const { cacheVersion = "" } = config as { cacheVersion?: string };
  return { ...config, cacheVersion: `${cacheVersion}|weftwork:${stampOfWorkingDirectory(options)}` };
}
