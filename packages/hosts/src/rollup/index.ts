import { Build } from "../build.js";
import { forRollup } from "./adapter.js";
import { pluginFor } from "../bundler/plugin.js";
import type { Options } from "../options.js";

/** For `plugins` in Rollup's config. */
export default function weftwork(options?: Options): { name: string } {
  const build = new Build(options);
  return pluginFor(build, forRollup(build));
}
