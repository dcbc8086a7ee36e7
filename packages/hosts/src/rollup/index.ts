import { Driver } from "@weftwork/project";
import { forRollup } from "./adapter.js";
import { pluginFor } from "../bundler/plugin.js";
import type { Options } from "../options.js";

/** For `plugins` in Rollup's config. */
export default function weftwork(options?: Options): { name: string } {
  const driver = new Driver(options);
  return pluginFor(driver, forRollup(driver));
}
