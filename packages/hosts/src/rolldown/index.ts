import { Driver } from "@weftwork/project";
import { forRolldown } from "../rollup/adapter.js";
import { pluginFor } from "../bundler/plugin.js";
import type { Options } from "../options.js";

/** For `plugins` in Rolldown's config. */
export default function weftwork(options?: Options): { name: string } {
  const driver = new Driver(options);
  return pluginFor(driver, forRolldown(driver));
}
